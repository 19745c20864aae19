import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { formatCount } from '../../src/shared/text.ts';

export interface Point {
  stage: string;
  workers: number;
  /** How many of them compute, on average. */
  busy: number;
  isSimulated: boolean;
}

const TICKS = [1, 2, 4, 16, 64, 256, 1024, 4096];
const COLOURS = ['#1f62b0', '#c4540a'];

/** A complete SVG file. Its legend is part of the picture. */
export function scalingPlot(points: Point[]): string {
  const stages = [...new Set(points.map(({ stage }) => stage))];
  const simulated = points.filter(({ isSimulated }) => isSimulated);
  const measured = points.filter(({ isSimulated }) => !isSimulated);
  const at = { x: 'workers', y: 'busy', stroke: 'stage' };
  const axis = { type: 'log', base: 2, domain: [0.8, 5000], ticks: TICKS, grid: true } as const;
  const legend = [
    ...stages.map((text, index) => ({ text, fill: COLOURS[index] })),
    { text: '●  measured, on real worker processes', fill: 'black' },
    { text: '○  simulated, from costs measured on real connections', fill: 'black' },
    { text: '—  every worker busy', fill: 'gray' },
  ];
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: 720,
    height: 460,
    marginLeft: 56,
    marginTop: 32,
    marginBottom: 44,
    style: { fontSize: '13px' },
    ariaLabel: 'Workers kept busy against workers in the pool',
    x: { ...axis, label: 'Workers in the pool', tickFormat: formatCount },
    y: { ...axis, label: 'Workers kept busy by one coordinator', tickFormat: formatCount },
    color: { domain: stages, range: COLOURS },
    marks: [
      Plot.line(TICKS, { x: (count) => count, y: (count) => count, stroke: 'silver' }),
      Plot.line(simulated, { ...at, strokeDasharray: '4 4' }),
      Plot.dot(simulated, { ...at, r: 4, fill: 'white' }),
      Plot.dot(measured, { ...at, r: 4, fill: 'stage' }),
      ...legend.map(({ text, fill }, row) =>
        Plot.text([text], { frameAnchor: 'top-left', dx: 14, dy: 14 + 19 * row, fill }),
      ),
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  // A dark page would otherwise show through.
  svg.setAttribute('style', 'background: white; color: black; font-size: 13px');
  return `${svg.outerHTML}\n`;
}
