import { createHash } from 'node:crypto';
import type { Catalog, CatalogSource, Material } from '../../shared/catalog/catalog.ts';
import { isMpId } from '../../shared/catalog/ids.ts';
import { mergeMaterials } from '../../shared/catalog/merge.ts';
import { type ColumnReading, readMaterials } from '../../shared/catalog/read.ts';
import { Findings } from '../../shared/catalog/reading/findings.ts';
import type { Watch } from '../../shared/events.ts';
import type { OwnProperty } from '../../shared/physics/properties.ts';
import { plural } from '../../shared/text.ts';
import { type CatalogInput, openCatalog } from './open.ts';

export interface LoadOptions extends Watch {
  /** A problem's own properties, which are read from the columns of their names. */
  properties?: Record<string, OwnProperty>;
  /** Downloads `mp` again. */
  refresh?: boolean;
}

/** How one source was read. */
export interface SourceReport extends CatalogSource {
  format: string;
  columns: ColumnReading[];
  warnings: string[];
}

const MP_CREDIT =
  'Holds materials of the Materials Project (doi:10.1063/1.4812323), whose computed (DFT) data is under CC BY 4.0, https://creativecommons.org/licenses/by/4.0/.';

/** The materials of all the catalogs, each later one laid over those before it. */
export async function loadCatalogs(
  inputs: CatalogInput[],
  options: LoadOptions = {},
): Promise<Catalog> {
  const { sources, materials } = await load(inputs, options, false);
  return {
    sources: sources.map(({ name, sha256, rows, credit }) => ({
      name,
      sha256,
      rows,
      ...(credit && { credit }),
    })),
    materials,
  };
}

/** Catalogs with no problem in view: with every numeric column, and with how each was read. */
export function inspectCatalogs(
  inputs: CatalogInput[],
  options: LoadOptions = {},
): Promise<Inspection> {
  return load(inputs, options, true);
}

export interface Inspection extends Catalog {
  sources: SourceReport[];
}

async function load(
  inputs: CatalogInput[],
  options: LoadOptions,
  keepsOthers: boolean,
): Promise<Inspection> {
  const sources: SourceReport[] = [];
  let materials: Material[] = [];
  for (const input of inputs) {
    options.signal?.throwIfAborted();
    const { name, bytes, advice, credit } = await openCatalog(input, options);
    const reading = await readMaterials(name, bytes, {
      advice,
      properties: options.properties,
      keepsOthers,
    });
    const { format, columns, warnings } = reading;
    const rows = reading.materials.length;
    const [before, findings] = [materials.length, new Findings()];
    materials =
      before === 0 ? reading.materials : mergeMaterials(materials, reading.materials, findings);
    warnings.push(...findings.warnings());
    for (const warning of warnings)
      options.onNotice?.({ level: 'warning', message: `${name}: ${warning}` });
    if (before > 0) {
      const added = materials.length - before;
      const message = `${name} adds ${plural(added, 'material')}, and gives values for ${plural(rows - added, 'earlier one')}.`;
      options.onNotice?.({ level: 'info', message });
    }
    const holdsMp = reading.materials.some(({ material_id }) => isMpId(material_id));
    sources.push({
      name,
      sha256: createHash('sha256').update(bytes).digest('hex'),
      rows,
      credit: credit ?? reading.credit ?? (holdsMp ? MP_CREDIT : undefined),
      format,
      columns,
      warnings,
    });
  }
  return { sources, materials };
}
