import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mix } from '../../src/report/page/mix.ts';
import { sum } from '../../src/shared/numbers.ts';

const mixOf = (fractions) => new Mix({ phases: fractions.map((fraction) => ({ fraction })) });

function after(fractions, slides) {
  const mix = mixOf(fractions);
  for (const [phase, fraction] of slides) mix.slide(phase, fraction);
  return mix.fractions.map((fraction) => Number(fraction.toFixed(9)));
}

// biome-ignore format: one row for each case
test.each([
  ['keep their proportions', [0.5, 0.3, 0.2], [[0, 0]], [0, 0.6, 0.4]],
  ['come back after a visit to 100%', [0.5, 0.3, 0.2], [[0, 1], [0, 0.5]], [0.5, 0.3, 0.2]],
  ['stay at 0 when another slider moves', [0.5, 0.3, 0.2], [[0, 1], [1, 0.1]], [0.9, 0.1, 0]],
  ['share evenly when they never had any', [1, 0, 0], [[0, 0.5]], [0.5, 0.25, 0.25]],
])('beside a slider, the other phases %s', (_, start, slides, expected) => {
  expect(after(start, slides)).toEqual(expected);
});

test('the fractions always sum to 1', () => {
  const fraction = fc.oneof(
    fc.constantFrom(0, 1),
    fc.nat(100).map((percent) => percent / 100),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), fraction)), (slides) => {
      const fractions = after([0.4, 0.3, 0.2, 0.1], slides);
      expect(sum(fractions)).toBeCloseTo(1, 8);
      expect(Math.min(...fractions)).toBeGreaterThanOrEqual(0);
    }),
  );
});
