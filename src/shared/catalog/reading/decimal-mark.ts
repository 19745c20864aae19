import { isWithin } from '../../numbers.ts';
import { possibleRange } from '../../physics/properties.ts';
import { type Column, quoted, type Table } from '../formats/table.ts';
import { unitConverter } from '../units.ts';
import type { Findings } from './findings.ts';
import { amountOf, type DecimalMark, markShownBy } from './numerals.ts';
import type { Source } from './sources.ts';

/** What a column's cells show, and the first row that could be read in two ways. */
interface Evidence {
  marks: Set<DecimalMark>;
  unclearRow?: number;
}

/**
 * The decimal mark of each source. Only `1,234` and `1.234` are ever unclear. The rest of their
 * column settles them, or else the rest of the table.
 */
export function decimalMarks(sources: Source[], table: Table, findings: Findings): DecimalMark[] {
  const isPlain =
    !table.suggestsComma && !sources.some(({ column }) => column.cells.some(hasComma));
  if (isPlain) return sources.map(() => 'point');
  const evidence = sources.map(({ column }) => evidenceIn(column));
  const inTable = new Set(evidence.flatMap(({ marks }) => [...marks]));
  return sources.map((source, index) => {
    const { marks, unclearRow } = evidence[index];
    const shown = marks.size > 0 ? marks : inTable;
    const [mark = 'point'] = shown;
    if (unclearRow === undefined) return mark;
    const cell = String(source.column.cells[unclearRow]);
    const place = `${table.placeOf(unclearRow)} of ${quoted(source.column.header)}`;
    const [asPoint, asComma] = [amountOf(cell, 'point')?.value, amountOf(cell, 'comma')?.value];
    const value = mark === 'point' ? asPoint : asComma;
    if (shown.size === 1) {
      if (marks.size > 0 || Math.abs(value ?? 0) < 1000) return mark;
      findings.warn(
        `${quoted(cell)} in ${place} was read as ${value}, since other columns have a decimal ${mark}. --decimal overrides that.`,
      );
    } else if (!(shown.size === 0 && isPlainPoint(cell, source, table))) {
      const message = `${quoted(cell)} in ${place} is ${asPoint} with --decimal point, and ${asComma} with --decimal comma.`;
      if (source.isOther) findings.warn(`${message} It was read as ${value}.`);
      else findings.doubt('decimal mark', message);
    }
    return mark;
  });
}

function hasComma(cell: unknown): boolean {
  return typeof cell === 'string' && cell.includes(',');
}

function evidenceIn({ cells }: Column): Evidence {
  const evidence: Evidence = { marks: new Set() };
  for (const [row, cell] of cells.entries()) {
    const mark = markShownBy(cell);
    if (mark === 'either') evidence.unclearRow ??= row;
    else if (mark) evidence.marks.add(mark);
  }
  return evidence;
}

// With no comma in sight, `2.281` is in doubt only between semicolons, and if 2281 is possible.
function isPlainPoint(cell: string, { quantity, unit, column }: Source, table: Table): boolean {
  if (column.cells.some(hasComma)) return false;
  const convert = unitConverter(quantity, unit ?? quantity.unit);
  const grouped = convert?.(amountOf(cell, 'comma')?.value ?? NaN) ?? NaN;
  return !table.suggestsComma || !isWithin(grouped, possibleRange(quantity));
}
