import { execa } from 'execa';
import { startPool } from '../src/coordinator/dispatch/pool.ts';
import { formatNumber } from '../src/shared/text.ts';
import { alternate, type Row, secondsOf } from './measure.ts';

export default async function workerStart(): Promise<Row[]> {
  const bareNode = (): Promise<number> => secondsOf(() => execa(process.execPath, ['-e', '0']));
  const [worker, bare] = await alternate(15, [secondsToJoin, bareNode]);
  const ms = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;
  return [
    {
      what: 'Start of a worker until it has joined',
      measured: `${formatNumber(worker / bare, 2)}× (${ms(worker)}; node -e 0 ${ms(bare)})`,
      target: '8× or less',
      met: worker <= 8 * bare,
    },
  ];
}

async function secondsToJoin(): Promise<number> {
  const pool = await startPool();
  try {
    return await secondsOf(() => {
      pool.startWorkers(1);
      return pool.waitForWorkers(1, { timeoutMs: 60_000 });
    });
  } finally {
    await pool.close();
  }
}
