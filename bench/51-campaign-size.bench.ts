// How `list` and `collect` grow with the number of finished jobs.
import { equal } from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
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
      const limits = Array.from({ length: size / 10 }, (_, step) => (2000 + step) / 1000);
      const grid = { 'targets.density.max': limits, 'ga.seed': [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] };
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
    await checked('run', SIZES[1]);
    const rows: Row[] = [];
    for (const verb of ['list', 'collect']) {
      const tasks = SIZES.map((size) => () => checked(verb, size));
      rows.push(...(await tenfold(`${verb}, 1,000 to 10,000 jobs`, tasks, { seconds: 11 })));
    }
    return rows;
  });
}
