import { adaptive } from './adaptive.ts';
import { classic } from './classic.ts';
import { distinctBest } from './distinct.ts';
import { createEvaluator } from './evaluator.ts';
import type { EvolveJob } from './job.ts';
import { seededRandom } from './random.ts';
import {
  bestFirst,
  costOfRow,
  joinRows,
  type Row,
  type Rows,
  rowLength,
  rowOf,
  splitRows,
} from './rows.ts';
import { createSampler } from './sampler.ts';
import { endsInMigration, islandSize, recordedGenerations, type Span } from './schedule.ts';
import type { Island, Tools } from './strategy.ts';

export interface IslandInput extends Span {
  island: number;
  /** Empty before generation 0. */
  members: Rows;
  /** Migrants, which replace the worst members. */
  arrivals: Rows;
}

/** What an island found in one task. */
export interface IslandReport {
  /** Its best distinct designs. */
  designs: Rows;
  emigrants: Rows;
  /** For each recorded generation: the task's best cost so far, and the members' median cost. */
  bestCosts: Float64Array;
  medianCosts: Float64Array;
}

export interface IslandOutput {
  members: Rows;
  report: IslandReport;
}

export function prepareTools(job: EvolveJob): Tools {
  return { job, evaluator: createEvaluator(job), sample: createSampler(job) };
}

/** Evolves one island through a span of generations. The output depends on nothing else. */
export function evolveIsland(tools: Tools, input: IslandInput): IslandOutput {
  const { job } = tools;
  const strategy = { adaptive, classic }[job.ga.strategy];
  const members = new Float64Array(islandSize(job, input.island) * rowLength(job));
  members.set(input.members);
  const rows = splitRows(job, members);
  const island = { members, random: seededRandom(job.ga.seed, input.island, input.from) };
  welcome(rows, splitRows(job, input.arrivals));

  const recorded = recordedGenerations(job, input);
  const bestCosts = new Float64Array(recorded.length);
  const medianCosts = new Float64Array(recorded.length);
  let retired: Row[] = [];
  let next = 0;
  for (let generation = input.from; generation < input.until; generation++) {
    if (generation === 0) {
      populate(tools, island, startsOf(job, input.island).slice(0, rows.length));
    } else if (strategy.isSpent(tools, island, generation)) {
      retired = distinctBest(job, [...retired, bestFirst(rows)[0].slice()]);
      populate(tools, island, []);
    } else {
      strategy.advance(tools, island, generation);
    }
    if (generation !== recorded[next]) continue;
    const costs = Float64Array.from(rows, costOfRow).sort();
    bestCosts[next] = Math.min(costs[0], ...retired.map(costOfRow));
    medianCosts[next++] = medianOf(costs);
  }

  const designs = joinRows(distinctBest(job, [...retired, ...rows]));
  const emigrants = joinRows(
    endsInMigration(job, input) ? bestFirst(rows).slice(0, job.ga.migrants) : [],
  );
  return { members, report: { designs, emigrants, bestCosts, medianCosts } };
}

export function medianOf(sorted: Float64Array): number {
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

function welcome(rows: Row[], arrivals: Row[]): void {
  const worstFirst = bestFirst(rows).reverse();
  arrivals.forEach((arrival, index) => worstFirst[index].set(arrival));
}

/** The earlier run's designs are dealt out to the islands, the best first. */
function startsOf({ starts, ga }: EvolveJob, island: number): Row[] {
  return starts.filter((_, index) => index % ga.islands === island).map((start) => rowOf(start));
}

function populate({ sample, evaluator }: Tools, { members, random }: Island, starts: Row[]): void {
  sample(members, random);
  members.set(joinRows(starts));
  evaluator.evaluateAll(members);
}
