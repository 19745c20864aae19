import { distance } from 'fastest-levenshtein';
import { type Column, isMissing, quoted, textOf } from '../formats/table.ts';
import { type Choice, chosenColumns, statedUnits } from './advice.ts';
import { isLabel, type Label, type Quantity } from './fields.ts';
import { keyOf, type Meaning, nameAndUnit, unbracketed, unitIn } from './headers.ts';
import { firstTextColumn, otherSources } from './other-columns.ts';
import type { Reader } from './reader.ts';

/** A column that a quantity is read from. Two that share a quantity are the ends of a range. */
export interface Source {
  column: Column;
  quantity: Quantity;
  /** As the header or the user states it. */
  unit?: string;
  /** No property describes it. */
  isOther?: boolean;
}

export interface Sources {
  labels: Partial<Record<Label, Column>>;
  numbers: Source[];
}

interface Candidate extends Meaning {
  column: Column;
}

/** Decides which column each field is read from. */
export function findSources(columns: Column[], reader: Reader): Sources {
  const choices = chosenColumns(columns, reader);
  const taken = new Set([...choices.values()].map(({ column }) => column));
  const isFilled = ({ header, cells }: Column): boolean =>
    !cells.every(isMissing) || (reader.fieldOf(header) === 'formula' && cells.includes('NaN'));
  const free = columns.filter((column) => !taken.has(column) && isFilled(column));
  const candidates = candidatesIn(free, reader);
  const sure = candidates.filter(({ certainty }) => certainty === 'sure');
  const fields = new Set(sure.map(({ field }) => field).filter((field) => !choices.has(field)));
  const picked = [
    ...[...choices.values()].flatMap((choice) => asChosen(choice, reader)),
    ...[...fields].flatMap((field) =>
      pick(
        sure.filter((one) => one.field === field),
        columns,
        reader,
      ),
    ),
  ];
  const isSettled = (field: string): boolean => choices.has(field) || fields.has(field);
  const unknown = free.filter((column) => !sure.some((one) => one.column === column));
  warnOfNearMisses(unknown, candidates, isSettled, reader);

  const labels: Sources['labels'] = {};
  for (const { field, column } of picked) if (isLabel(field)) labels[field] = column;
  addUnnamedLabel(labels, unknown, choices, reader);
  const numbers = picked.flatMap(({ quantity, column, unit }): Source[] =>
    quantity ? [{ column, quantity, unit }] : [],
  );
  const order = reader.quantities.map(({ name }) => name);
  numbers.sort((a, b) => order.indexOf(a.quantity.name) - order.indexOf(b.quantity.name));
  if (reader.keepsOthers) numbers.push(...otherSources(unknown, numbers));
  const units = statedUnits(
    new Map(numbers.map(({ column, quantity }) => [column, quantity.name])),
    reader,
  );
  return {
    labels,
    numbers: numbers.map((source) => withUnit(source, units.get(source.quantity.name), order)),
  };
}

function titleOf({ header, unit }: Column): string {
  return unit === undefined ? header : `${header} (${unbracketed(unit)})`;
}

function candidatesIn(columns: Column[], { meaningOf }: Reader): Candidate[] {
  const candidates = columns.flatMap((column): Candidate[] => {
    const named = meaningOf(column.header);
    const meaning = named && !named.quantity ? named : meaningOf(titleOf(column));
    return meaning ? [{ ...meaning, column }] : [];
  });
  // A lone K may be potassium, but beside G, E or Poisson's ratio it is a modulus.
  const isElastic = ({ certainty, column, field }: Candidate): boolean =>
    certainty === 'bare'
      ? /^(?:[KGE]|bulk|shear|youngs?)$/i.test(column.header)
      : certainty === 'sure' && field === 'poisson_ratio';
  const hasPair = candidates.filter(isElastic).length >= 2;
  const hasOtherEnd = ({ field, end }: Candidate): boolean =>
    candidates.some((other) => other.field === field && other.end && other.end !== end);
  return candidates.map((candidate): Candidate => {
    if (candidate.end && !hasOtherEnd(candidate)) return { ...candidate, certainty: 'maybe' };
    return hasPair && isElastic(candidate) ? { ...candidate, certainty: 'sure' } : candidate;
  });
}

function asChosen({ meaning, column }: Choice, { meaningOf }: Reader): Candidate[] {
  if (column === undefined) return [];
  const own = meaningOf(titleOf(column));
  // The header may know more than the user said: that it is a resistivity.
  const quantity =
    own?.field === meaning.field && own.quantity?.usualUnits ? own.quantity : meaning.quantity;
  return [{ ...meaning, quantity, column, unit: quantity && unitIn(titleOf(column), quantity) }];
}

/** Of the columns that name one field: the one to read, or both ends of a range. */
function pick(all: Candidate[], columns: Column[], { findings }: Reader): Candidate[] {
  const standing = ({ rank = 0, end, column }: Candidate): number =>
    rank + (end ? 2 : 0) + (isTensor(column) ? 1 : 0);
  const first = Math.min(...all.map(standing));
  const best = all.filter((candidate) => standing(candidate) === first);
  const { field, end } = best[0];
  const headers = best.map(({ column }) => quoted(column.header));
  const flags = best.map(({ column }, index) => {
    const isRepeated = headers.some((header, at) => at !== index && header === headers[index]);
    return `--column ${field}=${isRepeated ? columns.indexOf(column) + 1 : `"${column.header}"`}`;
  });
  if (end && best.length === 2) {
    findings.warn(
      `${field} is the middle of ${headers.join(' and ')}. For one end, give ${flags[0]}.`,
    );
    return best;
  }
  if (!best.slice(1).every((candidate) => areAlike(candidate, best[0]))) {
    findings.doubt(
      `column of ${field}`,
      `${headers.join(' and ')} could each be ${field}. Choose with ${flags.join(' or ')}.`,
    );
  }
  return [best[0]];
}

function isTensor({ cells }: Column): boolean {
  const cell = cells.find((one) => !isMissing(one));
  return Array.isArray(cell) || textOf(cell).startsWith('[[');
}

function areAlike(a: Candidate, b: Candidate): boolean {
  const isSame = (cell: unknown, row: number): boolean =>
    cell === b.column.cells[row] || (isMissing(cell) && isMissing(b.column.cells[row]));
  return a.unit === b.unit && a.column.cells.every(isSame);
}

function warnOfNearMisses(
  unknown: Column[],
  candidates: Candidate[],
  isSettled: (field: string) => boolean,
  { quantities, findings }: Reader,
): void {
  const longNames = quantities.map(({ name }) => name).filter((name) => name.length > 6);
  for (const column of unknown) {
    const { name } = nameAndUnit(column.header.slice(0, 100));
    const misspelt = longNames.find(
      (known) => distance(keyOf(name), keyOf(known)) <= known.length / 6,
    );
    const field = candidates.find((candidate) => candidate.column === column)?.field ?? misspelt;
    if (field === undefined || isSettled(field)) continue;
    findings.warn(
      `${quoted(column.header)} was not read as ${field}. If it is that, give --column ${field}="${column.header}".`,
    );
  }
}

// pandas writes its index, often the ids, under no header. Other tables start with the name.
function addUnnamedLabel(
  labels: Sources['labels'],
  unknown: Column[],
  choices: Map<string, Choice>,
  { findings }: Reader,
): void {
  const column = firstTextColumn(unknown);
  if (column === undefined || labels.material_id) return;
  const isIndex = /^(?:|index|Unnamed: 0)$/.test(column.header);
  const holdsIds = column.cells.every((cell) => textOf(cell).startsWith('mp-'));
  const field = holdsIds || labels.name ? 'material_id' : 'name';
  if (choices.has(field) || !(isIndex || holdsIds || !(labels.name ?? labels.formula))) return;
  labels[field] = column;
  if (!isIndex && !holdsIds) {
    findings.warn(
      `names are taken from ${quoted(column.header)}. For another column, give --column name=HEADER.`,
    );
  }
}

// A column that no property describes is in whatever unit is stated for it.
function withUnit(source: Source, stated: string | undefined, known: string[]): Source {
  const unit = stated ?? source.unit;
  if (known.includes(source.quantity.name) && source.quantity.unit !== '')
    return { ...source, unit };
  const isFree = source.quantity.spellings.length === 0;
  return {
    ...source,
    unit,
    quantity: isFree ? { ...source.quantity, unit: unit ?? '' } : source.quantity,
  };
}
