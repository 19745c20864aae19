import { sum } from '../../shared/numbers.ts';
import type { CompositePhase } from '../../shared/physics/composite.ts';
import type { Choice } from '../data.ts';

/** `choice` is another composite, and `fractions` another mix of the same phases. */
export type Change = 'choice' | 'fractions';

/** The composite that the sliders, the diagrams and the Ashby chart all show. */
export class Mix {
  choice: Choice;
  phases: CompositePhase[];
  /** The proportions in which the other phases share what a slider leaves. */
  #proportions: number[];
  readonly #listeners: ((change: Change) => void)[] = [];

  constructor(choice: Choice) {
    this.choice = choice;
    this.phases = choice.phases;
    this.#proportions = this.fractions;
  }

  get fractions(): number[] {
    return this.phases.map((phase) => phase.fraction);
  }

  /** Calls the listener now, as for a new choice, and after every change. */
  watch(listener: (change: Change) => void): void {
    this.#listeners.push(listener);
    listener('choice');
  }

  choose(choice: Choice): void {
    this.choice = choice;
    this.#proportions = choice.phases.map((phase) => phase.fraction);
    this.#change('choice', this.#proportions);
  }

  setFractions(fractions: number[]): void {
    this.#proportions = fractions;
    this.#change('fractions', fractions);
  }

  /** Sets one fraction. The others keep their proportions, even after a visit to 100%. */
  slide(index: number, fraction: number): void {
    const kept = this.#proportions.map((part, i) => (i === index ? 0 : part));
    const parts = sum(kept) > 0 ? kept : kept.map((_, i) => Number(i !== index));
    const fractions = parts.map((part, i) =>
      i === index ? fraction : ((1 - fraction) * part) / sum(parts),
    );
    if (fraction < 1) this.#proportions = fractions;
    this.#change('fractions', fractions);
  }

  #change(change: Change, fractions: number[]): void {
    this.phases = withFractions(this.choice.phases, fractions);
    for (const listener of this.#listeners) listener(change);
  }
}

export function withFractions(phases: CompositePhase[], fractions: number[]): CompositePhase[] {
  return phases.map((phase, index) => ({ ...phase, fraction: fractions[index] }));
}
