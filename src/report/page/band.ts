import * as Plot from '@observablehq/plot';
import { Axis, pixelsOf } from '../kit/axis.ts';
import { COLOURS, type Drawing, type LegendItem, PLOT_STYLE } from '../kit/drawing.ts';
import { axisTitle } from '../words.ts';
import { CHOSEN_MIX, chosenMark, endsOf, TARGET_COLOUR, targetItem } from './marks.ts';
import { lattice, type Slice, type Weights } from './slice.ts';

const CURVE_STEPS = 200;
const TICKS = 5;

/** Two phases: the band between the bounds, against the fraction of the second. */
export function band(slice: Slice): (width: number) => Drawing {
  const { goal, property } = slice;
  const estimates = lattice(2, CURVE_STEPS).map((weights) => ({ weights, ...slice.at(weights) }));
  const axis = new Axis([...estimates.flatMap((e) => [e.lower, e.upper]), ...endsOf(goal)], 1000);
  const along = (weights: Weights): number => 100 * slice.share * weights[1];
  const curve = estimates.map(({ weights, lower, value, upper }) => ({
    x: along(weights),
    lower: axis.pin(lower),
    value: axis.pin(value),
    upper: axis.pin(upper),
  }));

  return (width) => {
    const chosen = slice.chosen();
    const x = along(chosen);
    const { lower, value, upper } = slice.at(chosen);
    const [first, second] = [0, 1].map((corner) => slice.cornerName(corner, width / 24));
    const svg = Plot.plot({
      width,
      height: Math.min(0.72 * width, 360),
      marginTop: 28,
      marginBottom: 38,
      marginLeft: axis.labelWidth(TICKS),
      marginRight: 14,
      style: PLOT_STYLE,
      x: {
        label: `${second} in ${first} (% by volume)`,
        labelAnchor: 'center',
        labelArrow: false,
        ticks: TICKS,
        tickSize: 3,
      },
      y: { ...axis.scale(axisTitle(property), TICKS), inset: 10 },
      marks: [
        goal && targetZone(axis, goal.min, goal.max),
        Plot.areaY(curve, { x: 'x', y1: 'lower', y2: 'upper', fill: COLOURS.paleBlue }),
        ['lower', 'upper'].map((y) => Plot.line(curve, { x: 'x', y, stroke: COLOURS.blue })),
        Plot.line(curve, { x: 'x', y: 'value', strokeWidth: 1, strokeDasharray: '4 3' }),
        Plot.ruleY(endsOf(goal).map(axis.pin), { stroke: TARGET_COLOUR, strokeWidth: 2 }),
        Plot.ruleX([x], { strokeOpacity: 0.25 }),
        Plot.ruleX([x], { y1: axis.pin(lower), y2: axis.pin(upper), strokeWidth: 2 }),
        chosenMark({ x, y: axis.pin(value) }),
        Plot.frame({ anchor: 'bottom', stroke: COLOURS.grey }),
      ],
    });
    const [toX, toY] = [pixelsOf(svg, 'x'), pixelsOf(svg, 'y')];
    return {
      svg,
      legend: legend(slice, axis),
      alongX: true,
      spots: () =>
        lattice(2, slice.percentSteps).map((weights) => {
          const point = { x: toX(along(weights)), y: toY(axis.pin(slice.at(weights).value)) };
          return slice.spot(point, weights);
        }),
    };
  };
}

function targetZone(axis: Axis, min: number, max: number): Plot.Markish {
  return Plot.rect([0], {
    y1: () => axis.pin(min),
    y2: () => axis.pin(max),
    insetTop: max === Infinity ? -10 : 0,
    insetBottom: min === -Infinity ? -10 : 0,
    fill: TARGET_COLOUR,
    fillOpacity: 0.09,
  });
}

function legend({ goal, property }: Slice, axis: Axis): LegendItem[] {
  return [
    { shape: 'area', colour: COLOURS.paleBlue, text: 'Bounds' },
    { shape: 'dashes', colour: COLOURS.ink, text: 'Estimate' },
    CHOSEN_MIX,
    ...(goal ? [targetItem(goal, property)] : []),
    ...(axis.pinsZero ? [{ text: '0 is drawn at the foot of the axis.' }] : []),
  ];
}
