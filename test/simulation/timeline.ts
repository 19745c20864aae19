import { Heap } from '../../src/coordinator/dispatch/heap.ts';

/** Simulated time, in milliseconds. */
export class Timeline {
  now = 0;
  readonly #steps = new Heap<{ run: () => void }>();

  after(ms: number, run: () => void): void {
    this.#steps.set({ run }, this.now + ms);
  }

  /** A resource that serves one at a time, in order, such as a processor or a cable. */
  line(): (ms: number, run: () => void) => void {
    let freeAt = 0;
    return (ms, run) => {
      freeAt = Math.max(freeAt, this.now) + ms;
      this.#steps.set({ run }, freeAt);
    };
  }

  step(): void {
    const step = this.#steps.first;
    if (!step) throw new Error('Nothing is left to happen.');
    this.now = this.#steps.leastKey;
    this.#steps.delete(step);
    step.run();
  }
}
