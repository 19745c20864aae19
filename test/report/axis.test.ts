import { expect, test } from 'vitest';
import { Axis } from '../../src/report/kit/axis.ts';

test.each([
  ['a narrow span', [20, 100], false, [20, 40, 60, 80, 100]],
  ['twenty decades', [1e-13, 1e7], true, [1e-12, 1e-8, 1e-4, 1, 1e4]],
  ['under two decades', [1, 60], true, [1, 2, 5, 10, 20, 50]],
  ['a negative value', [-1000, 0.001, 1000], false, [-1000, -500, 0, 500, 1000]],
  ['one value', [10, 10.000001], false, [9, 9.5, 10, 10.5, 11]],
  ['only zeros', [0, 0], false, [0, 0.2, 0.4, 0.6, 0.8, 1]],
])('an axis for %s has round ticks', (_, values, isLog, ticks) => {
  const axis = new Axis(values, 20);
  expect([axis.isLog, axis.ticks(5)]).toEqual([isLog, ticks]);
});

test('a log axis shows zero a decade below its least value', () => {
  const axis = new Axis([0, 1, 1e6], 20);
  expect([axis.pinsZero, axis.pin(0)]).toEqual([true, 0.1]);
});
