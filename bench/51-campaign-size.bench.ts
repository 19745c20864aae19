// How `list` and `collect` grow with the number of finished jobs.
import { equal } from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TimedCommand, tenfold, timedCommand } from './command.ts';
import { inScratch, type Row } from './measure.ts';

const SIZES = [1_000, 10_000];
const PROBLEM = {
  name: 'panel',
  targets: { youngs_modulus: { min: 150 }, density: { max: 3 } },
  phases: [{ material: 'aluminium' }, { material: 'sic' }],
  ga: { max_evaluations: 100 },
};

export default function campaignSize(): Promise<Row[]> {
  return inScratch(async (cwd) => {
    for (const size of SIZES) {
      const grid = { 'ga.seed': Array.from({ length: size }, (_, seed) => seed) };
      writeFileSync(join(cwd, `${size}.json`), JSON.stringify({ base: PROBLEM, grid }));
    }
    // The small campaign's jobs are among the large one's, so one folder serves both.
    const campaign = (verb: string, size: number): Promise<TimedCommand> =>
      timedCommand(cwd, 'campaign', verb, `${size}.json`, '--out=out', '--json');
    const checked = async (verb: string, size: number): Promise<TimedCommand> => {
      const timed = await campaign(verb, size);
      const jobs: { status: string }[] = JSON.parse(timed.stdout);
      equal(jobs.filter(({ status }) => status === 'done').length, size);
      return timed;
    };
    await timedCommand(cwd, 'campaign', 'run', '1000.json', '--out=out', '--only=ga.seed=0');
    copyFirstJob(join(cwd, 'out'), SIZES[1]);
    const rows: Row[] = [];
    for (const verb of ['list', 'collect']) {
      const tasks = SIZES.map((size) => () => checked(verb, size));
      rows.push(...(await tenfold(`${verb}, 1,000 to 10,000 jobs`, tasks, { seconds: 11 })));
    }
    return rows;
  });
}

/** Looking at a job costs the same whatever its answer, so one real run stands in for all. */
function copyFirstJob(out: string, count: number): void {
  const folderOf = (seed: number): string => join(out, `ga.seed=${seed}`);
  const result = JSON.parse(readFileSync(join(folderOf(0), 'result.json'), 'utf8'));
  for (let seed = 1; seed < count; seed++) {
    result.problem.ga.seed = seed;
    mkdirSync(folderOf(seed));
    writeFileSync(join(folderOf(seed), 'result.json'), JSON.stringify(result, null, 2));
    copyFileSync(join(folderOf(0), 'run.json'), join(folderOf(seed), 'run.json'));
  }
}
