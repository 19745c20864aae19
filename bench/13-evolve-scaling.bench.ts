// How the genetic algorithm's stage grows with workers, budget and population.
import { absorb, nextInput, startEvolution } from '../src/shared/evolve/archipelago.ts';
import type { IslandInput } from '../src/shared/evolve/island.ts';
import type { GaSettings } from '../src/shared/evolve/settings.ts';
import { islandTask } from '../src/shared/evolve/task.ts';
import { formatCount, formatNumber } from '../src/shared/text.ts';
import { jobOf, threePhases, type TimedRun, timedRun } from './evolve/cases.ts';
import { alternate, median, type Row, secondsOf } from './measure.ts';

const ROUNDS = 3;

export default async function evolveScaling(): Promise<Row[]> {
  const oneIsland = { islands: 1, num_generations: 500, max_evaluations: 1e9 };
  return [
    await twoWorkers(),
    ...(await tenTimes('budget', { max_evaluations: 8e6 }, { max_evaluations: 8e7 })),
    ...(
      await tenTimes(
        'population',
        { ...oneIsland, num_members: 5000 },
        { ...oneIsland, num_members: 50_000 },
      )
    ).slice(0, 1),
    ...(await largeAllocation()),
  ];
}

async function twoWorkers(): Promise<Row> {
  const problem = threePhases({ max_evaluations: 80_000_000 });
  const [one, two] = await alternate(
    ROUNDS,
    [1, 2].map((workers) => async () => (await timedRun(problem, workers)).stageSeconds),
  );
  return {
    what: 'Two workers beside one, 80,000,000 evaluations',
    measured: `${formatNumber(one / two, 3)}× (${formatNumber(two, 3)} s; one ${formatNumber(one, 3)} s)`,
    target: '1.7× or more',
    met: one / two >= 1.7,
  };
}

/** Without workers, so that one process holds all of the memory. */
async function tenTimes(what: string, ...sizes: Partial<GaSettings>[]): Promise<Row[]> {
  const runs = sizes.map((): TimedRun[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, ga] of sizes.entries()) runs[i].push(await timedRun(threePhases(ga), 0));
  }
  const row = (figure: keyof TimedRun, name: string, unit: string, most: number): Row => {
    const [small, large] = runs.map((all) => median(all.map((run) => run[figure])));
    return {
      what: `Ten times the ${what}: ${name}`,
      measured: `${formatNumber(large / small, 3)}× (${formatNumber(small, 3)} to ${formatNumber(large, 3)} ${unit})`,
      target: `${most}× or less`,
      met: large / small <= most,
    };
  };
  return [row('stageSeconds', 'time', 's', 11), row('megabytes', 'peak memory', 'MB', 1.1)];
}

/** One real task is timed, and its output then stands in for every island's in one leg. */
async function largeAllocation(): Promise<Row[]> {
  const job = await jobOf(threePhases({ max_evaluations: 1e11 }));
  const { islands } = job.ga;
  const state = startEvolution(job);
  const input = nextInput(state, 0) as IslandInput;
  const compute = islandTask.prepare(job);
  const output = compute(input);
  const taskSeconds = await secondsOf(() => compute(input));
  const legSeconds = await secondsOf(() => {
    for (let island = 0; island < islands; island++)
      absorb(job, state, island, islandTask.parseOutput(output));
  });
  const bytes = [output.members, ...Object.values(output.report)].reduce(
    (all, { byteLength }) => all + byteLength,
    0,
  );
  return [
    {
      what: 'Islands for 10¹¹ evaluations',
      measured: formatCount(islands),
      target: 'over 1,000',
      met: islands > 1000,
    },
    {
      what: 'One task there: on the worker, in the stage, returned',
      measured: `${formatNumber(1e3 * taskSeconds, 3)} ms, ${formatNumber((1e6 * legSeconds) / islands, 2)} µs, ${formatCount(bytes)} bytes`,
    },
  ];
}
