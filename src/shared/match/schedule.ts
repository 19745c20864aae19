import type { Space } from './space.ts';
import { workIn } from './work.ts';

/** The `evolve` search runs in rounds. A round's broods start from the same parents. */
export interface Schedule {
  rounds: number;
  broods: number;
  /** The work of one brood. */
  budget: number;
}

const BROOD_SECONDS = 0.3;
const ROUNDS = 8;
const LEAST_BROODS = 4;

/** Before a proof, one short brood finds a cut-off. */
export function scheduleOf(space: Space, beforeProof: boolean): Schedule {
  if (beforeProof) return { rounds: 1, broods: 1, budget: workIn(0.01, space) };
  const work =
    space.settings.max_evaluations ?? workIn(Math.min(space.phases.length - 1, 8) * 0.5, space);
  const broods = Math.max(LEAST_BROODS, Math.ceil(work / ROUNDS / workIn(BROOD_SECONDS, space)));
  return { rounds: ROUNDS, broods, budget: Math.floor(work / ROUNDS / broods) };
}
