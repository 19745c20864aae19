import type { Material } from '../catalog.ts';
import { elementsListed, elementsOf } from '../elements.ts';
import { valueInCell } from '../formats/loose-json.ts';
import { isMissing, isRecord, textOf } from '../formats/table.ts';
import { canonicalId } from '../ids.ts';
import type { Sources } from './sources.ts';

export type Identity = Omit<Material, 'properties'>;

/** What a row calls its material. Its id is the first that it has of id, name and formula. */
export function identityOf(labels: Sources['labels'], row: number): Identity | undefined {
  const id = labelOf(labels.material_id?.cells[row]);
  const name = labelOf(labels.name?.cells[row]);
  const formula = formulaOf(labels.formula?.cells[row]) ?? formulaInCif(labels.cif?.cells[row]);

  const called = id ?? name ?? formula;
  if (called === undefined) return undefined;
  const material_id = canonicalId(called);
  const elements = elementsIn(labels.elements?.cells[row]) ?? elementsOf(formula ?? '');
  return { material_id, name: name ?? formula ?? material_id, formula, elements };
}

// `NaN` is sodium nitride.
function labelOf(cell: unknown): string | undefined {
  const text = textOf(cell);
  return isMissing(text) && text !== 'NaN' ? undefined : text;
}

function elementsIn(cell: unknown): string[] | undefined {
  if (isMissing(cell)) return undefined;
  return elementsListed([cell].flat().map(textOf).join());
}

// pymatgen writes a composition as {"Al": 2, "O": 3}.
function formulaOf(cell: unknown): string | undefined {
  const value = typeof cell === 'string' && /^\{\s*u?['"]/.test(cell) ? valueInCell(cell) : cell;
  if (!isRecord(value)) return labelOf(cell);
  const parts = Object.entries(value).map(
    ([symbol, count]) => symbol + (count === 1 ? '' : textOf(count)),
  );
  return labelOf(parts.join(''));
}

function formulaInCif(cell: unknown): string | undefined {
  if (typeof cell !== 'string') return undefined;
  const found =
    /^_chemical_formula_structural[ \t]+(.+)/m.exec(cell) ??
    /^_chemical_formula_sum[ \t]+(.+)/m.exec(cell);
  return labelOf(found?.[1].replace(/['"\s]/g, ''));
}
