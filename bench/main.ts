// Runs every bench/NN-name.bench.ts in order, or those whose names hold one of the arguments.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { formatTable } from '../src/cli/table.ts';
import type { Row } from './measure.ts';

const wanted = process.argv.slice(2);
const files = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.bench.ts'))
  .filter((file) => wanted.length === 0 || wanted.some((word) => file.includes(word)))
  .toSorted();

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const file of files) {
  const bench: { default: () => Promise<Row[]> } = await import(`./${file}`);
  const rows = (await bench.default()).map(({ what, measured, target = '', met }) => {
    return [what, measured, target, met === undefined ? '' : met ? 'met' : 'MISSED'];
  });
  console.log(
    `\n${formatTable([file.replace(/^\d+-|\.bench\.ts$/g, ''), 'Measured', 'Target', ''], rows)}`,
  );
}
