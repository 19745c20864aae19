import { type Column, isMissing, textOf } from '../formats/table.ts';
import { compareIds } from '../ids.ts';
import { otherQuantity } from './fields.ts';
import { nameAndUnit } from './headers.ts';
import { amountOf } from './numerals.ts';
import type { Source } from './sources.ts';

const CELLS_SAMPLED = 200;
const ROW_NUMBER = /^(?:|index|level_0|unnamed_\d+|no|nr|num|number|row)$/;

/** The numeric columns that no property describes, such as a price, under names like `price`. */
export function otherSources(columns: Column[], known: Source[]): Source[] {
  const names = new Set(known.map(({ quantity }) => quantity.name));
  const sources: Source[] = [];
  for (const column of columns) {
    const { name, unit } = nameAndUnit(column.header);
    const isBookkeeping = ROW_NUMBER.test(name) || /^meta(?:data)?\./.test(column.header);
    const cellUnits = unitsOfNumbers(column);
    if (isBookkeeping || names.has(name) || cellUnits === undefined) continue;
    names.add(name);
    const shared = unit || (column.unit ?? cellUnits[0] ?? '');
    sources.push({ column, quantity: otherQuantity(name, shared), unit: shared, isOther: true });
  }
  return sources.sort((a, b) => compareIds(a.quantity.name, b.quantity.name));
}

export function firstTextColumn(columns: Column[]): Column | undefined {
  return columns.find((column) => {
    const isShortText = (cell: unknown): boolean => /^[^[{].{0,100}$/.test(textOf(cell));
    return unitsOfNumbers(column) === undefined && sampleOf(column).every(isShortText);
  });
}

/** The one unit, or none, that a column's numbers carry. Undefined for a column of text. */
function unitsOfNumbers(column: Column): string[] | undefined {
  const sample = sampleOf(column);
  const amounts = sample.flatMap(
    (cell) => amountOf(cell, 'point') ?? amountOf(cell, 'comma') ?? [],
  );
  const units = [...new Set(amounts.flatMap(({ unit }) => unit ?? []))];
  return 2 * amounts.length > sample.length && units.length <= 1 ? units : undefined;
}

function sampleOf({ cells }: Column): unknown[] {
  return cells.filter((cell) => !isMissing(cell)).slice(0, CELLS_SAMPLED);
}
