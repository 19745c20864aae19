import { deepStrictEqual } from 'node:assert';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { startPool, type WorkerPool } from '../src/coordinator/dispatch/pool.ts';
import { formatCount, formatNumber } from '../src/shared/text.ts';
import { alternate, type Row, secondsOf, skipped } from './measure.ts';
import { bundle } from './transport/bundle.ts';
import { emptyTask } from './transport/tasks.ts';

const WHAT = 'Empty tasks a second, 2 workers';
const PYTHON = '/usr/bin/python3';
const WORKERS = 2;
const ROUNDS = 5;

export default async function emptyTasks(): Promise<Row[]> {
  const pool = await startPool();
  try {
    pool.startWorkers(WORKERS, bundle('bench-worker'));
    await pool.waitForWorkers(WORKERS, { timeoutMs: 60_000 });
    const ours = (): Promise<number> => rateOf(pool, 50_000);
    await ours();
    const hasDask = !(await execa(PYTHON, ['-c', 'import distributed'], { reject: false })).failed;
    if (hasDask) return [await besideDask(ours)];
    const [rate] = await alternate(ROUNDS, [ours]);
    return [
      { what: WHAT, measured: formatCount(rate) },
      skipped('Dask distributed', 'python3-distributed is not installed'),
    ];
  } finally {
    await pool.close();
  }
}

async function rateOf(pool: WorkerPool, count: number): Promise<number> {
  const job = pool.open(emptyTask, 0);
  const indices = Array.from({ length: count }, (_, index) => index);
  let outputs: number[] = [];
  const seconds = await secondsOf(async () => {
    outputs = await Promise.all(indices.map((index) => job.run('empty', () => index)));
  });
  job.close();
  deepStrictEqual(outputs, indices);
  return count / seconds;
}

async function besideDask(ours: () => Promise<number>): Promise<Row> {
  const script = join(import.meta.dirname, 'peers/dask-empty-tasks.py');
  const dask = execa(PYTHON, [script, String(WORKERS)], { cwd: tmpdir() });
  const lines = dask.iterable();
  const theirs = async (count = 2000): Promise<number> => {
    dask.stdin.write(`${count}\n`);
    return count / Number((await lines.next()).value);
  };
  await theirs(500);
  const [rate, daskRate] = await alternate(ROUNDS, [ours, theirs]);
  dask.stdin.end();
  await dask;
  return {
    what: WHAT,
    measured: `${formatNumber(rate / daskRate, 3)}× (${formatCount(rate)} encrypted; Dask ${formatCount(daskRate)} plain)`,
    target: '20× or more',
    met: rate >= 20 * daskRate,
  };
}
