import { expect, test } from 'vitest';
import { restartPolicy } from '../../src/worker/restarts.ts';

test('quick crashes earn longer pauses, then a rest, and then a clean sheet', () => {
  const pauseAfterCrash = restartPolicy();
  let now = 0;
  const pauses = Array.from({ length: 21 }, () => {
    const pause = pauseAfterCrash(now);
    now += pause + 1;
    return pause;
  });
  expect([pauses[0], pauses[1], pauses[19], pauses[20]]).toEqual([50, 100, 60_000, 50]);
});

test('a crash a day never adds up', () => {
  const pauseAfterCrash = restartPolicy();
  const pauses = Array.from({ length: 100 }, (_, day) => pauseAfterCrash(day * 86_400_000));
  expect(new Set(pauses)).toEqual(new Set([50]));
});
