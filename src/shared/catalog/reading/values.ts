import { possibleRange } from '../../physics/properties.ts';
import { formatNumber } from '../../text.ts';
import { isMissing, quoted, type Table, textOf } from '../formats/table.ts';
import { unitConverter } from '../units.ts';
import type { Quantity } from './fields.ts';
import type { Findings } from './findings.ts';
import { amountOf, type DecimalMark, middleOf } from './numerals.ts';
import type { Source } from './sources.ts';

type Converter = ((value: number) => number) | undefined;

const OTHER_UNITS = new Map([
  ['g/cm³', ['kg/m3', 'lb/ft3']],
  ['GPa', ['MPa', 'Pa', 'psi']],
  ['eV', ['meV']],
  ['eV/atom', ['meV/atom']],
]);
const MOST_CELL_UNITS = 100;

/** A column's values in its quantity's own unit, with NaN where there is none. */
export function readValues(
  source: Source,
  mark: DecimalMark,
  table: Table,
  findings: Findings,
): Float64Array {
  const { column, quantity } = source;
  const values = new Float64Array(table.rows).fill(NaN);
  const converterFor = convertersOf(source);
  if (converterFor(undefined) === undefined) {
    findings.doubt(
      `unit of ${quantity.name}`,
      `${quoted(column.header)} is read as ${quantity.name}, but "${source.unit}" is no known unit of it. State the unit, as in ${unitFlag(quantity, quantity.unit)}, or ${skipFlag(quantity)}.`,
    );
    return values;
  }
  const unitless: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    const cell = column.cells[row];
    if (cell === '' || cell === undefined) continue;
    // A German table may hold a few numbers that were typed with a point.
    const amount = amountOf(cell, mark) ?? amountOf(cell, mark === 'point' ? 'comma' : 'point');
    if (amount === undefined && (isMissing(cell) || /\bvrh\W+None/.test(textOf(cell)))) continue;
    const unit =
      amount?.unit ?? (isMissing(column.units?.[row]) ? undefined : textOf(column.units?.[row]));
    const convert = amount && converterFor(unit);
    if (amount === undefined || convert === undefined) {
      const cause = amount ? 'its unit does not fit' : 'not a plain number';
      findings.count(
        'value',
        `of ${quantity.name} left out: ${cause}`,
        `${table.placeOf(row)}: ${quoted(cell)}`,
      );
      continue;
    }
    if (amount.high !== undefined) {
      findings.count(
        'range',
        `of ${quantity.name} read as the middle`,
        `${table.placeOf(row)}: ${quoted(cell)}`,
      );
    }
    values[row] = convert(
      amount.high === undefined ? amount.value : middleOf(amount.value, amount.high),
    );
    if (unit === undefined && source.unit === undefined) unitless.push(values[row]);
  }
  checkAssumedUnit(source, unitless, findings);
  return values;
}

/** A cell's own unit goes before its column's. */
function convertersOf({ quantity, unit: columnUnit }: Source): (unit?: string) => Converter {
  const ofColumn = unitConverter(quantity, columnUnit ?? quantity.unit);
  const known = new Map<string, Converter>();
  return (unit) => {
    if (unit === undefined) return ofColumn;
    if (!known.has(unit) && known.size < MOST_CELL_UNITS) {
      // `$6.50` in a column of USD/L.
      const isCurrency = unitConverter({ ...quantity, unit: quantity.unit.split('/')[0] }, unit);
      known.set(
        unit,
        unitConverter(quantity, unit) ??
          (/^(?:[$€£]|[A-Z]{3})$/.test(unit) ? isCurrency : undefined),
      );
    }
    return known.get(unit);
  };
}

function checkAssumedUnit(
  { column, quantity }: Source,
  values: number[],
  findings: Findings,
): void {
  const [, max] = possibleRange(quantity);
  const tooLarge = values.filter((value) => value > max && value < Infinity).length;
  // One wild value is a slip, and is left out. Many mean another unit.
  const isOff = tooLarge > 1 ? 10 * tooLarge > values.length : 2 * tooLarge >= values.length;
  const units = quantity.usualUnits ?? (isOff ? OTHER_UNITS.get(quantity.unit) : undefined);
  if (units === undefined || values.length === 0) return;
  const [least, most] = [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const span =
    least === most ? formatNumber(most) : `${formatNumber(least)} to ${formatNumber(most)}`;
  const cause = quantity.usualUnits ? '' : `, too much for ${quantity.unit}`;
  const others = units.length > 1 ? ` (or ${units.slice(1).join(', ')})` : '';
  findings.doubt(
    `unit of ${quantity.name}`,
    `${quoted(column.header)} states no unit, and holds ${span}${cause}. Give ${unitFlag(quantity, units[0])}${others}, or ${skipFlag(quantity)}.`,
  );
}

function unitFlag({ name }: Quantity, unit: string): string {
  return `--unit ${name}=${/^[\w./]+$/.test(unit) ? unit : `"${unit}"`}`;
}

function skipFlag({ name }: Quantity): string {
  return `leave it out with --column ${name}=`;
}
