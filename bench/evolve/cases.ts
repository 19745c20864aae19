// The problems of test/fixtures/cases/evolve.json, and two ways to run them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { evolutionOf, evolve, startEvolution } from '../../src/coordinator/evolve-stage.ts';
import { inProcessPool } from '../../src/coordinator/in-process-pool.ts';
import { planRun } from '../../src/coordinator/plan.ts';
import type { EvolveJob } from '../../src/shared/evolve/job.ts';
import type { GaSettings } from '../../src/shared/evolve/settings.ts';
import { parseProblem } from '../../src/shared/problem/read.ts';
import { median, secondsOf } from '../measure.ts';

interface Case {
  id: string;
  problem: { ga: Partial<GaSettings> };
  baseline: { median_cost: number };
}

export interface TimedRun {
  evaluations: number;
  /** From the start of the command to its exit: Node, the workers and every file included. */
  seconds: number;
  /** The genetic algorithm's stage alone, from run.json. */
  stageSeconds: number;
  /** The peak of the command's own process. */
  megabytes: number;
}

const ROOT = join(import.meta.dirname, '../..');
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

export const CASES: Case[] = JSON.parse(
  readFileSync(join(ROOT, 'test/fixtures/cases/evolve.json'), 'utf8'),
);

/** `3 phases` under the standard cost. */
export function threePhases(ga: Partial<GaSettings> = {}): object {
  const { problem } = CASES.find(({ id }) => id === '3 phases') as Case;
  return { ...problem, cost: { model: 'standard' }, ga };
}

export async function jobOf(problem: object): Promise<EvolveJob> {
  return (await planRun(parseProblem(problem))).evolveJob as EvolveJob;
}

/** The median of the best costs for the seeds from 1 to `seeds`. It runs in this process. */
export async function medianCost(problem: object, seeds: number): Promise<number> {
  const unseeded = await jobOf(problem);
  const { signal } = new AbortController();
  const costs: number[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const job = { ...unseeded, ga: { ...unseeded.ga, seed } };
    const state = startEvolution(job);
    await evolve(job, state, { pool: inProcessPool(), signal, onProgress: () => {} });
    costs.push(evolutionOf(job, state).designs[0].cost);
  }
  return median(costs);
}

/** Runs the built command. */
export async function timedRun(problem: object, workers: number): Promise<TimedRun> {
  const cwd = mkdtempSync(join(tmpdir(), 'hsmix-bench-'));
  try {
    writeFileSync(join(cwd, 'problem.json'), JSON.stringify(problem));
    const command = [join(ROOT, 'dist/hsmix.js'), 'run', 'problem.json', '--out', 'out'];
    const args = ['--import', PRINT_PEAK, ...command, '--workers', String(workers)];
    const child = execa(process.execPath, args, { cwd, lines: true });
    const seconds = await secondsOf(() => child);
    const megabytes = Number((await child).stdout.at(-1)) / 1024;
    const run = JSON.parse(readFileSync(join(cwd, 'out/run.json'), 'utf8'));
    return { evaluations: run.evaluations.ga, seconds, stageSeconds: run.seconds.ga, megabytes };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
