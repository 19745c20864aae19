// A program that reads one request's catalogs. The server starts it, so that a table that is slow
// or huge once unpacked can neither stall the server nor take it down.
import { loadCatalogs } from '../../coordinator/catalogs/load.ts';
import type { CatalogInput } from '../../coordinator/catalogs/open.ts';
import type { Catalog } from '../../shared/catalog/catalog.ts';
import { InputError } from '../../shared/errors.ts';
import type { Notice } from '../../shared/events.ts';
import type { OwnProperty } from '../../shared/physics/properties.ts';
import { formatCount } from '../../shared/text.ts';

export interface ReaderTask {
  inputs: CatalogInput[];
  properties: Record<string, OwnProperty>;
  mostMaterials: number;
}

export interface Reading {
  catalog: Catalog;
  warnings: string[];
}

export type ReaderReply = Reading | { refusal: string };

process.once('message', (task: ReaderTask) => {
  void read(task).then((reply) => process.send?.(reply, () => process.disconnect()));
});

async function read({ inputs, properties, mostMaterials }: ReaderTask): Promise<ReaderReply> {
  const warnings: string[] = [];
  const onNotice = ({ level, message }: Notice): void => {
    if (level === 'warning') warnings.push(message);
  };
  try {
    const catalog = await loadCatalogs(inputs, { properties, onNotice });
    if (catalog.materials.length <= mostMaterials) return { catalog, warnings };
    const counts = [catalog.materials.length, mostMaterials].map(formatCount);
    return { refusal: `The catalog has ${counts[0]} materials, and the limit is ${counts[1]}.` };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
