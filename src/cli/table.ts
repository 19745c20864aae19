import Table from 'cli-table3';
import { sum } from '../shared/numbers.ts';
import { printable } from '../shared/text.ts';

const PAGE_WIDTH = 100;
const GAP = 2;

// biome-ignore format: no lines but the gap between columns
const NO_LINES = {
  top: '', 'top-mid': '', 'top-left': '', 'top-right': '', bottom: '', 'bottom-mid': '', 'bottom-left': '',
  'bottom-right': '', left: '', 'left-mid': '', mid: '', 'mid-mid': '', right: '', 'right-mid': '',
  middle: ' '.repeat(GAP),
};

/** A plain table that fits 100 columns. Columns of numbers align right, and long cells wrap. */
export function formatTable(head: string[], rows: string[][]): string {
  const cells = [head, ...rows].map((row) => row.map(printable));
  const table = new Table({
    chars: NO_LINES,
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colWidths: fittedWidths(cells),
    colAligns: head.map((_, column) =>
      rows.every((row) => isNumeric(row[column])) ? 'right' : 'left',
    ),
    wordWrap: true,
  });
  for (const row of cells) table.push(row);
  return table.toString().replace(/ +$/gm, '');
}

function fittedWidths(cells: string[][]): number[] {
  const widthOf = (cell: string): number =>
    Math.max(...cell.split('\n').map((line) => line.length));
  const widths = cells[0].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 1),
  );
  const room = Math.max(PAGE_WIDTH - GAP * (widths.length - 1), widths.length);
  while (sum(widths) > room) widths[widths.indexOf(Math.max(...widths))] -= 1;
  return widths;
}

function isNumeric(cell: string): boolean {
  return cell.split('\n').every((line) => /^(-?[\d.,]+(e-?\d+)?%?)?$/.test(line));
}
