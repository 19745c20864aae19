import * as Plot from '@observablehq/plot';
import type { HistoryRow } from '../../shared/evolve/job.ts';
import { formatCount } from '../../shared/text.ts';
import { Axis, pixelsOf } from '../kit/axis.ts';
import { COLOURS, type Drawing, PLOT_STYLE } from '../kit/drawing.ts';
import { formatCost } from '../words.ts';

const TICKS = 6;

/** The best and the typical cost of the genetic algorithm's population, by generation. */
export function drawConvergence(history: HistoryRow[], width: number): Drawing {
  const axis = new Axis(
    history.flatMap((row) => [row.best_cost, row.median_cost]),
    10,
  );
  const best = { x: 'generation', y: (row: HistoryRow) => axis.pin(row.best_cost) };
  const typical = { x: 'generation', y: (row: HistoryRow) => axis.pin(row.median_cost) };
  const svg = Plot.plot({
    width,
    height: Math.min(0.9 * width, 420),
    marginTop: 28,
    marginBottom: 38,
    marginLeft: axis.labelWidth(TICKS),
    style: PLOT_STYLE,
    x: {
      label: 'Generation',
      labelAnchor: 'center',
      labelArrow: false,
      ticks: Math.min(TICKS, history.length - 1) || 1,
      tickFormat: formatCount,
      tickSize: 3,
    },
    y: { ...axis.scale('Cost (dimensionless)', TICKS), inset: 10 },
    marks: [
      Plot.line(history, { ...typical, stroke: COLOURS.soft, strokeDasharray: '4 3' }),
      Plot.line(history, { ...best, stroke: COLOURS.blue, strokeWidth: 2 }),
      Plot.dot(history.slice(-1), { ...best, fill: COLOURS.blue }),
      Plot.frame({ anchor: 'bottom', stroke: COLOURS.grey }),
    ],
  });
  const [toX, toY] = [pixelsOf(svg, 'x'), pixelsOf(svg, 'y')];
  return {
    svg,
    alongX: true,
    legend: [
      { shape: 'line', colour: COLOURS.blue, text: 'Best' },
      { shape: 'dashes', colour: COLOURS.soft, text: 'Typical (median)' },
      ...(axis.pinsZero ? [{ text: '0 is drawn at the foot of the axis.' }] : []),
    ],
    spots: () =>
      history.map((row) => ({
        x: toX(row.generation),
        y: toY(best.y(row)),
        describe: () => [
          ['Generation', formatCount(row.generation)],
          ['Evaluations', formatCount(row.evaluations)],
          ['Typical cost', formatCost(row.median_cost)],
          ['Best cost', formatCost(row.best_cost)],
        ],
      })),
  };
}
