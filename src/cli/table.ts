import Table from 'cli-table3';
import { sum } from '../shared/numbers.ts';
import { printable } from '../shared/text.ts';

const PAGE_WIDTH = 100;
const GAP = 2;
const WIDEST_COLUMN = 40;

// biome-ignore format: no lines but the gap between columns
const NO_LINES = {
  top: '', 'top-mid': '', 'top-left': '', 'top-right': '', bottom: '', 'bottom-mid': '', 'bottom-left': '',
  'bottom-right': '', left: '', 'left-mid': '', mid: '', 'mid-mid': '', right: '', 'right-mid': '',
  middle: ' '.repeat(GAP),
};

/** A plain table that fits 100 columns. Columns of numbers align right, and long cells wrap. */
export function formatTable(head: string[], rows: string[][]): string {
  const cells = [head, ...rows].map((row) => row.map(printable));
  const widths = fittedWidths(cells);
  const table = new Table({
    chars: NO_LINES,
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colWidths: widths,
    colAligns: head.map((_, column) =>
      rows.every((row) => isNumeric(row[column])) ? 'right' : 'left',
    ),
  });
  for (const row of cells) table.push(row.map((cell, column) => wrapText(cell, widths[column])));
  return table.toString().replace(/ +$/gm, '');
}

/** Like formatTable, but columns that do not fit go to further tables, which repeat the first `lead`. */
export function formatWideTable(head: string[], rows: string[][], lead: number): string {
  const widths = naturalWidths([head, ...rows]).map(
    (width) => Math.min(width, WIDEST_COLUMN) + GAP,
  );
  const leading = [...head.keys()].slice(0, lead);
  const groups = [leading];
  for (const column of [...head.keys()].slice(lead)) {
    const group = groups[groups.length - 1];
    const fits = sum([...group, column].map((index) => widths[index])) - GAP <= PAGE_WIDTH;
    if (fits || group.length === lead) groups[groups.length - 1] = [...group, column];
    else groups.push([...leading, column]);
  }
  return groups
    .map((group) => [head, ...rows].map((row) => group.map((column) => row[column])))
    .map(([groupHead, ...groupRows]) => formatTable(groupHead, groupRows))
    .join('\n\n');
}

/** Breaks lines at spaces, and inside a word only where it is wider than a line. Nothing is cut. */
export function wrapText(text: string, width = PAGE_WIDTH): string {
  const line = new RegExp(`(.{1,${width}})(?: |$)|(.{${width}})`, 'gsu');
  const wrapped = (paragraph: string): string =>
    [...paragraph.matchAll(line)].map(([, words, part]) => words ?? part).join('\n');
  return text.split('\n').map(wrapped).join('\n');
}

function fittedWidths(cells: string[][]): number[] {
  const widths = naturalWidths(cells);
  const room = Math.max(PAGE_WIDTH - GAP * (widths.length - 1), widths.length);
  while (sum(widths) > room) widths[widths.indexOf(Math.max(...widths))] -= 1;
  return widths;
}

function naturalWidths(cells: string[][]): number[] {
  const widthOf = (cell: string): number =>
    Math.max(...cell.split('\n').map((line) => line.length));
  return cells[0].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 1),
  );
}

function isNumeric(cell: string): boolean {
  return /^[\d\s.,e%*/[\]-]*$/.test(cell);
}
