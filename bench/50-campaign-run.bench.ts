// 200 small jobs as one campaign, and as 200 commands.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timedCommand } from './command.ts';
import { inScratch, type Row, secondsOf } from './measure.ts';

const SMALL_PROBLEM = {
  targets: { youngs_modulus: { min: 150 }, density: { max: 3 } },
  phases: [{ material: 'aluminium' }, {}],
  ga: { max_evaluations: 2_000 },
};
const LIMITS = Array.from({ length: 20 }, (_, step) => (20 + step) / 10);
const SEEDS = Array.from({ length: 10 }, (_, index) => index + 1);

export default function campaignRun(): Promise<Row[]> {
  return inScratch(compare);
}

async function compare(cwd: string): Promise<Row[]> {
  const hsmix = (...args: string[]): Promise<unknown> => timedCommand(cwd, ...args);
  const grid = { 'targets.density.max': LIMITS, 'ga.seed': SEEDS };
  writeFileSync(join(cwd, 'small.json'), JSON.stringify(SMALL_PROBLEM));
  writeFileSync(join(cwd, 'sweep.json'), JSON.stringify({ base: 'small.json', grid }));
  const jobs = LIMITS.flatMap((limit) =>
    SEEDS.map((seed) => [`targets.density.max=${limit}`, `ga.seed=${seed}`]),
  );
  const together = await secondsOf(() => hsmix('campaign', 'run', 'sweep.json', '--out=together'));
  const apart = await secondsOf(async () => {
    for (const job of jobs) {
      const settings = job.map((setting) => `--set=${setting}`);
      await hsmix('run', 'small.json', `--out=${join('apart', ...job)}`, ...settings);
    }
  });
  const resultOf = (...path: string[]): Buffer => readFileSync(join(cwd, ...path, 'result.json'));
  const same = jobs.filter((job) => resultOf('together', ...job).equals(resultOf('apart', ...job)));
  return [
    {
      what: `${jobs.length} small jobs: campaign run, and a run for each`,
      measured: `${together.toFixed(1)} s and ${apart.toFixed(1)} s: ${(together / apart).toFixed(3)}`,
      target: 'at most 0.2',
      met: together <= apart / 5,
    },
    {
      what: 'Results that are the same byte for byte',
      measured: String(same.length),
      target: String(jobs.length),
      met: same.length === jobs.length,
    },
  ];
}
