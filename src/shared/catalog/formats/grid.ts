import { InputError } from '../../errors.ts';
import { isLabel } from '../reading/fields.ts';
import type { Findings } from '../reading/findings.ts';
import { isUnit } from '../units.ts';
import { checkShape } from './limits.ts';
import { type Column, isMissing, type Table, textOf } from './table.ts';

/** Rows of cells as they stand in a file: titles, header, units, data and notes. */
export type Grid = unknown[][];

/** What a format needs in order to find its table. */
export interface Context {
  name: string;
  findings: Findings;
  /** The field that a header names, if any. */
  fieldOf: (header: string) => string | undefined;
}

export const ROWS_SEARCHED = 200;
const SUBHEADER = /^[[(][^[]*[\])]$|\w\/\w|^(?:min|max|low|high|voigt|reuss|vrh|hill)\.?$/i;

/** The table in a grid. Its header is the row, or the first column, that names the most fields. */
export function tableOfGrid(grid: Grid, format: string, context: Context): Table {
  const width = grid.reduce((widest, row) => Math.max(widest, row.length), 0);
  checkShape(context.name, grid.length, width);
  const across = findHeader(grid, context);
  const firstColumn = grid.slice(0, ROWS_SEARCHED).map((row) => row[0]);
  const isSideways = across.known <= 1 && countKnown(firstColumn, context) > 2;
  if (isSideways) return sidewaysTable(grid, width, format, context);
  if (across.known === 0 && grid[across.index]?.some(isNumber)) {
    throw new InputError(
      `${context.name} has no header. Add a first row such as name,density,bulk_modulus,shear_modulus.`,
    );
  }
  return tableBelow(grid, across.index, { format, line: 'row' }, context);
}

// As in a datasheet: a row for each property, and a column for each material.
function sidewaysTable(grid: Grid, width: number, format: string, context: Context): Table {
  checkShape(context.name, width, grid.length);
  const filled = grid.filter((row) => row.filter((cell) => !isMissing(cell)).length > 1);
  const turned = Array.from({ length: width }, (_, column) => filled.map((row) => row[column]));
  if (!context.fieldOf(textOf(turned[0][0]))) turned[0][0] = 'name';
  return tableBelow(turned, 0, { format: `${format}, sideways`, line: 'column' }, context);
}

/** The likeliest header: it names the most fields, and among equals it is the widest and first. */
export function findHeader(grid: Grid, context: Context): { index: number; known: number } {
  let best = { index: 0, known: 0, width: 0 };
  for (const [index, row] of grid.slice(0, ROWS_SEARCHED).entries()) {
    const filled = row.filter((cell) => !isMissing(cell));
    const hasNumbers = filled.some(isNumber);
    if (hasNumbers && best.known > 1) break;
    const known = countKnown(filled, context);
    if (hasNumbers && known < 2) continue;
    const isBetter = known > best.known || (known === best.known && filled.length > best.width);
    if (isBetter) best = { index, known, width: filled.length };
  }
  return best;
}

function countKnown(cells: unknown[], { fieldOf }: Context): number {
  return new Set(cells.map((cell) => fieldOf(textOf(cell))).filter(Boolean)).size;
}

function isNumber(cell: unknown): boolean {
  return /^[-+]?[\d.,]+(?:e[-+]?\d+)?$/i.test(textOf(cell));
}

function tableBelow(
  grid: Grid,
  headerIndex: number,
  { format, line }: { format: string; line: string },
  context: Context,
): Table {
  const header = (grid[headerIndex] ?? []).map(textOf);
  const indexes: number[] = [];
  for (let index = headerIndex + 1; index < grid.length; index++) {
    if (holdsData(grid[index], header)) indexes.push(index);
  }
  const hasUnits = indexes.length > 0 && isSubheader(grid[indexes[0]], header, context);
  const units = hasUnits ? grid[indexes.shift() ?? 0].map(textOf) : [];
  for (const index of indexes) checkWidth(grid[index], header, `${line} ${index + 1}`, context);
  const columns = header.map(
    (text, column): Column => ({
      // A merged cell spans `min` and `max`.
      header: units[column] ? (header.slice(0, column + 1).findLast(Boolean) ?? '') : text,
      unit: isMissing(units[column]) ? undefined : units[column],
      cells: indexes.map((index) => grid[index][column]),
    }),
  );
  const placeOf = (row: number): string => `${line} ${indexes[row] + 1}`;
  return { format, columns, rows: indexes.length, placeOf };
}

// Not an empty row, a note, or the header again, as where files were joined.
function holdsData(row: unknown[], header: string[]): boolean {
  const first = row.findIndex((cell) => !isMissing(cell));
  if (first < 0) return false;
  const text = textOf(row[first]);
  if (text.startsWith('#') && row.length < header.length) return false;
  if (text === header[first]) return row.some((cell, column) => textOf(cell) !== header[column]);
  const isNote = row.length === 1 || /^(?:[#*†]|(?:notes?|sources?)\b)/i.test(text);
  return !isNote || row.findLastIndex((cell) => !isMissing(cell)) > first;
}

/** Whether a row only continues the header, with units or with words such as `min` and `max`. */
function isSubheader(row: unknown[], header: string[], { fieldOf }: Context): boolean {
  const cells = header
    .map((text, column) => ({ field: fieldOf(text), text: textOf(row[column]) }))
    .filter(({ text }) => !isMissing(text) && !/^\W*units?\W*$/i.test(text));
  if (cells.some(({ text }) => /^[-+~]?\.?\d/.test(text) && !isUnit(text))) return false;
  if (cells.some(({ field, text }) => field && !isLabel(field) && isUnit(text))) return true;
  const isNamed = cells.some(({ field }) => field && isLabel(field));
  return !isNamed && cells.some(({ text }) => SUBHEADER.test(text));
}

function checkWidth(row: unknown[], header: string[], place: string, context: Context): void {
  if (row.length < header.length && header[row.length] !== '') {
    context.findings.count(
      'row',
      'with fewer cells than the header: the last columns are taken as unknown',
      place,
    );
  }
  if (row.length <= header.length || row.slice(header.length).every(isMissing)) return;
  throw new InputError(
    `${context.name}, ${place}: there are ${row.length} cells, but the header has ${header.length}. Put quotes around a cell that holds the separator, such as "1,5", or give every column a header.`,
  );
}
