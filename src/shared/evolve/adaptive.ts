// Differential evolution. Its steps are differences between members, so they take on the size and
// the direction of the valley that the island lies in.
import { BATCH } from './evaluator.ts';
import { type Random, randomIndex, randomWord, uniform } from './random.ts';
import { type Rows, rowLength } from './rows.ts';
import type { Island, Strategy } from './strategy.ts';

const TOURNAMENT = 6;
const CHECK_EVERY = 16;
const SETTLED = { relative: 1e-10, absolute: 1e-16 };

export const adaptive: Strategy = {
  /** Half of the members, in turn, breed a trial. It is scored, then aimed and scored again. */
  advance({ job, evaluator }, island, generation) {
    const { members } = island;
    const length = rowLength(job);
    const size = members.length / length;
    const trials = Math.ceil(size / 2);
    const { batch } = evaluator;

    for (let done = 0; done < trials; done += BATCH) {
      const first = (generation % 2) * (size - trials) + done;
      const count = Math.min(BATCH, trials - done);
      for (let i = 0; i < count; i++)
        breed(island, (first + i) * length, batch, i * length, length);
      evaluator.evaluate(count);
      keepBetter(members, first, batch, count, length);

      const aimed = Math.min(count, size - trials - done);
      evaluator.evaluateAimed(aimed);
      keepBetter(members, first, batch, aimed, length);
    }
  },

  /** Most members have the best cost, nearly to the last digit. */
  isSpent({ job }, { members }, generation) {
    if (generation % CHECK_EVERY !== 0) return false;
    const length = rowLength(job);
    let best = Infinity;
    for (let at = length - 1; at < members.length; at += length) best = Math.min(best, members[at]);
    const close = best * (1 + SETTLED.relative) + SETTLED.absolute;
    let settled = 0;
    for (let at = length - 1; at < members.length; at += length)
      if (members[at] <= close) settled++;
    return settled > members.length / length / 2;
  },
};

/** trial = parent + F · (leader − parent + better − worse), in the genes that a random mask picks. */
function breed(
  { members, random }: Island,
  parent: number,
  batch: Rows,
  trial: number,
  length: number,
): void {
  const size = members.length / length;
  const cost = length - 1;
  let leader = randomIndex(random, size) * length;
  for (let round = 1; round < TOURNAMENT; round++) {
    const rival = randomIndex(random, size) * length;
    if (members[rival + cost] < members[leader + cost]) leader = rival;
  }
  const a = randomIndex(random, size) * length;
  const b = randomIndex(random, size) * length;
  const F = 0.5 + 0.5 * uniform(random);
  const downhill = members[a + cost] <= members[b + cost] ? F : -F;

  const density = randomIndex(random, 4);
  let mask = 0;
  for (let gene = 0; gene < cost; gene++) {
    if (gene % 32 === 0) mask = randomMask(random, density);
    const x = members[parent + gene];
    const step =
      F * (members[leader + gene] - x) + downhill * (members[a + gene] - members[b + gene]);
    batch[trial + gene] = x + ((mask >>> gene) & 1) * step;
  }
}

function randomMask(random: Random, density: number): number {
  if (density === 0) return randomWord(random) & randomWord(random);
  return density === 1 ? randomWord(random) : -1;
}

/** Each trial replaces its parent, unless it is worse. */
function keepBetter(
  members: Rows,
  first: number,
  batch: Rows,
  count: number,
  length: number,
): void {
  for (let i = 0; i < count; i++) {
    const parent = (first + i) * length;
    const trial = i * length;
    if (batch[trial + length - 1] > members[parent + length - 1]) continue;
    for (let at = 0; at < length; at++) members[parent + at] = batch[trial + at];
  }
}
