// How a proof spends its time. None of it changes the list that the proof ends with.
import { clamp } from '../numbers.ts';
import type { Space } from './space.ts';
import type { Block } from './task.ts';
import { workIn } from './work.ts';

const CUT_OFF_SECONDS = 0.005;
const BLOCK_SECONDS = { least: 0.02, most: 0.3 };
/** The cut-off falls fastest at first, so a block does at most this share of the work so far. */
const BLOCK_SHARE = 1 / 16;
/** Breeding beside the proof gets as much as the proof for this long, and then ever less. */
const BREEDING = { seconds: 0.05, leastShare: 1 / 50 };

/** Before a proof, two short broods find a cut-off. */
export function cutOffBlocks(space: Space): Block[] {
  const budget = workIn(CUT_OFF_SECONDS, space);
  return [0, 1].map((i) => ({ kind: 'breed', stream: [1, i], budget }));
}

/** While workers lack blocks, a proof is hurried: it hands its work back early to be shared out. */
export function proofBudgets(
  space: Space,
  workSoFar: number,
  isHurried: boolean,
): { budget: number; breeding: number } {
  const [least, most] = [workIn(BLOCK_SECONDS.least, space), workIn(BLOCK_SECONDS.most, space)];
  const budget = isHurried ? least : clamp(workSoFar * BLOCK_SHARE, least, most);
  const share = clamp(workIn(BREEDING.seconds, space) / workSoFar, BREEDING.leastShare, 1);
  return { budget, breeding: budget * share };
}
