import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { installedPath } from '../../src/shared/installation.ts';

/** Bundles a script of this folder as dist/worker.js is bundled, and returns its path. */
export function bundle(name: string): string {
  const outfile = installedPath(`node_modules/.cache/hsmix-bench/${name}.mjs`);
  buildSync({
    entryPoints: [join(import.meta.dirname, `${name}.ts`)],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['zeromq', 'execa'],
  });
  return outfile;
}
