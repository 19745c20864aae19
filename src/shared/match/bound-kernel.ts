import { compile, type Int, instruction, type Vec } from '../kernel/builder.ts';
import { V128 } from '../kernel/encoding.ts';
import * as int from '../kernel/int.ts';
import { gather, store } from '../kernel/simd.ts';
import { leastCost } from './bound.ts';
import type { Forest } from './forest.ts';
import { HIGH, LOW, NODE, PER_PHASE } from './regions.ts';
import { type Space, totalSteps } from './space.ts';

/** Write regions into `cells`, one in each slot, call `boundPair`, and read `bounds`. */
export interface BoundKernel {
  cells: Int32Array;
  /** By slot: no composite in the region costs less. */
  bounds: Float64Array;
  /** Computes the bounds of a slot and of the next. */
  boundPair: (slot: number) => void;
}

export function createBoundKernel(space: Space, forest: Forest, slots: number): BoundKernel {
  const { model, phases } = space;
  const names = model.columns.map((column) => column.name);
  const width = PER_PHASE * phases.length + 1;
  const boundsAt = forest.boxes.byteLength;
  const cellsAt = boundsAt + 8 * slots;

  function boundPair(slot: Int): void {
    // The other cost has no bound but 0, which the memory holds already.
    if (model.cost.model !== 'standard') return;
    const start = int.mul(slot, 4 * width);
    const byPhase = (field: number): Int[][] =>
      phases.map((_, i) =>
        [0, width].map((lane) => int.load(start, cellsAt + 4 * (lane + PER_PHASE * i + field))),
      );
    const boxes = byPhase(NODE).map((nodes) => nodes.map((n) => int.mul(n, 16 * names.length)));
    const bound = leastCost(model, {
      values: (name, end) =>
        boxes.map(([first, second]) => gather(first, second, 16 * names.indexOf(name) + 8 * end)),
      steps: [byPhase(LOW).map(asLanes), byPhase(HIGH).map(asLanes)],
      totalSteps: totalSteps(space),
      zeroFractions: phases.some((phase) => phase.steps[0] === 0),
    });
    store(int.mul(slot, 8), boundsAt, bound);
  }

  const { memory, functions } = compile(cellsAt + 4 * width * slots, { boundPair });
  new Float64Array(memory).set(forest.boxes);
  return {
    cells: new Int32Array(memory, cellsAt, width * slots),
    bounds: new Float64Array(memory, boundsAt, slots),
    boundPair: functions.boundPair,
  };
}

const I32X4_SPLAT = [0xfd, 0x11];
const I32X4_REPLACE_LANE_1 = [0xfd, 0x1c, 1];
const F64X2_CONVERT_LOW_I32X4 = [0xfd, 0xfe, 0x01];

function asLanes([first, second]: Int[]): Vec {
  const both = instruction<Vec>(V128, I32X4_SPLAT, first);
  const pair = instruction<Vec>(V128, I32X4_REPLACE_LANE_1, both, second);
  return instruction<Vec>(V128, F64X2_CONVERT_LOW_I32X4, pair);
}
