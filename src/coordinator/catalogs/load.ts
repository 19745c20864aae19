import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import Papa from 'papaparse';
import type { Catalog, CatalogRef, Material } from '../../shared/catalog/catalog.ts';
import { elementsListed, elementsOf } from '../../shared/catalog/elements.ts';
import { canonicalId } from '../../shared/catalog/ids.ts';
import { decodeText } from '../../shared/decode.ts';
import { InputError } from '../../shared/errors.ts';
import type { Watch } from '../../shared/events.ts';
import { causeOf } from '../../shared/files.ts';
import { installedPath } from '../../shared/installation.ts';
import { withAllModuli } from '../../shared/physics/moduli.ts';
import { type OwnProperty, propertyTable } from '../../shared/physics/properties.ts';

export interface LoadOptions extends Watch {
  /** A problem's own properties, which are read from the columns of their names. */
  properties?: Record<string, OwnProperty>;
  /** Downloads `mp` again. */
  refresh?: boolean;
}

/** Reads CSV catalogs whose columns have the properties' own names and units. */
export async function loadCatalogs(
  refs: CatalogRef[],
  options: LoadOptions = {},
): Promise<Catalog> {
  const catalog: Catalog = { sources: [], materials: [] };
  const names = [...propertyTable(options.properties).keys()];
  for (const ref of refs) {
    const file = typeof ref === 'string' ? ref : ref.file;
    const path = file === 'builtin' ? installedPath('data/builtin.csv') : file;
    const bytes = await readFile(path).catch((error) => {
      throw new InputError(`Cannot read the catalog ${file}: ${causeOf(error)}.`);
    });
    const { data } = Papa.parse<Record<string, string>>(decodeText(bytes, file), {
      header: true,
      comments: '#',
      skipEmptyLines: true,
    });
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    catalog.sources.push({ name: basename(file), sha256, rows: data.length });
    for (const row of data) catalog.materials.push(materialOf(row, names));
  }
  return catalog;
}

function materialOf(row: Record<string, string>, names: string[]): Material {
  const formula = row.formula || row.formula_pretty || undefined;
  const known = names.filter((name) => row[name]).map((name) => [name, Number(row[name])]);
  return {
    material_id: canonicalId(row.material_id || row.name),
    name: row.name || formula || row.material_id,
    formula,
    elements: elementsListed(row.elements ?? '') ?? elementsOf(formula ?? ''),
    properties: withAllModuli(Object.fromEntries(known)),
  };
}
