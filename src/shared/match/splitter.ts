import { type Forest, NONE } from './forest.ts';
import type { Match } from './job.ts';
import { HIGH, LOW, NODE, PER_PHASE } from './regions.ts';
import { type Space, totalSteps } from './space.ts';

// A phase's values move the load term however little room it fills.
const LEAST_INFLUENCE = 0.03;
// Narrow fractions tighten the bound of every property at once, so they are split early.
const FRACTION_PRIORITY = 1.5;
// In a tie, materials are fixed in order of row. The last few are quicker to find by their bounds.
const LAST_PHASES = 3;

/**
 * Chooses where to split the region that starts at the cell `at`. Each method returns a phase's
 * `NODE` cell, its `LOW` cell, or `NONE`. The choice changes the speed, and never the answer.
 */
export class Splitter {
  readonly #cells: Int32Array;
  readonly #forest: Forest;
  readonly #span: number;
  readonly #leastSteps: number;
  readonly #mixture: Float64Array;

  constructor(space: Space, forest: Forest, cells: Int32Array) {
    this.#cells = cells;
    this.#forest = forest;
    this.#span = PER_PHASE * space.phases.length;
    this.#leastSteps = LEAST_INFLUENCE * totalSteps(space);
    this.#mixture = new Float64Array(space.model.columns.length);
  }

  /** What leaves the cost most in doubt. There is none if the whole region has one cost. */
  widest(at: number): number {
    const cells = this.#cells;
    const { extent } = this.#forest;
    let [choice, widest, isLocated] = [NONE, -1, false];
    for (let p = at; p < at + this.#span; p += PER_PHASE) {
      const low = cells[p + LOW];
      const high = cells[p + HIGH];
      if (high === 0) continue;
      // The cost jumps where a phase appears.
      if (low === 0) return p + LOW;

      const box = extent[cells[p + NODE]];
      const byValues = box * ((low + high) / 2 + this.#leastSteps);
      if (box > 0 && byValues > widest) {
        choice = p + NODE;
        widest = byValues;
      }
      if (low === high) continue;
      isLocated ||= this.#locateMixture(at);
      const bySteps =
        FRACTION_PRIORITY * (high - low) * (this.#contrast(cells[p + NODE]) + box / 4);
      if (bySteps > widest) {
        choice = p + LOW;
        widest = bySteps;
      }
    }
    return choice;
  }

  /** What decides a tie with the rival: the first of the rows and steps that is still open. */
  tieBreaker(at: number, { rows, steps }: Match): number {
    const cells = this.#cells;
    const { child, firstRow } = this.#forest;
    let isAhead = false;
    for (let i = 0, p = at; i < rows.length; i++, p += PER_PHASE) {
      if (child[cells[p + NODE]] !== NONE) return p + NODE;
      isAhead ||= firstRow[cells[p + NODE]] !== rows[i];
      if (isAhead && i + LAST_PHASES >= rows.length) return NONE;
    }
    for (let i = 0, p = at; i < steps.length; i++, p += PER_PHASE) {
      if (cells[p + LOW] < cells[p + HIGH]) return p + LOW;
      if (cells[p + LOW] !== steps[i]) return NONE;
    }
    return NONE;
  }

  /** The first phase with a choice of materials. */
  firstBranch(at: number): number {
    for (let p = at; p < at + this.#span; p += PER_PHASE) {
      if (this.#forest.child[this.#cells[p + NODE]] !== NONE) return p + NODE;
    }
    return NONE;
  }

  #locateMixture(at: number): true {
    const cells = this.#cells;
    const mixture = this.#mixture;
    const { centres } = this.#forest;
    for (let c = 0; c < mixture.length; c++) {
      let moment = 0;
      let steps = 0;
      for (let p = at; p < at + this.#span; p += PER_PHASE) {
        const ofPhase = cells[p + LOW] + cells[p + HIGH];
        moment += ofPhase * centres[cells[p + NODE] * mixture.length + c];
        steps += ofPhase;
      }
      mixture[c] = moment / steps;
    }
    return true;
  }

  #contrast(node: number): number {
    const mixture = this.#mixture;
    let distance = 0;
    for (let c = 0; c < mixture.length; c++) {
      distance += Math.abs(this.#forest.centres[node * mixture.length + c] - mixture[c]);
    }
    return distance;
  }
}
