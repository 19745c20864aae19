import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../support/runs.ts';
import { byJob, campaignIn } from './support.ts';

const TEXT = `# Two families
base: base.yaml   # the panel
jobs:
  light:       {set: {targets.density.max: 2.5}}  # for flight
  light/three: {set: {match.top: 3}, off: true}
  heavy:
    # nothing yet
grid:
  ga.seed: [1, 2]  # enough
`;
const COMMENTS = TEXT.match(/#.*/g);

test('set changes the value where it stands, and no other byte', async () => {
  const { open, path } = campaignIn(TEXT);
  expect(await open().set('targets.density.max', 2.2, { only: 'light/*' })).toHaveLength(4);
  expect(textOf(path)).toBe(TEXT.replace('2.5', '2.2'));
});

test('a file keeps its encoding and its line ends', async () => {
  const saved = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { open, path } = campaignIn({}, { 'sweep.yaml': saved(TEXT) });
  await open().on({ only: 'light/three' });
  expect(readFileSync(path)).toEqual(saved(TEXT.replace('true', 'false')));
});

test.each([
  ['targets.densty.max', 2, 'Did you mean "density"'],
  ['match.tpo', 2, 'Did you mean "top"'],
  ['colour', null, 'unknown key'],
  ['cost.mixing_param', 7, 'mixing_param'],
  ['ga.seed', 3, 'the grid'],
])('set %s %j is refused, and the file stays', async (setting, value, cause) => {
  const { open, path } = campaignIn(TEXT);
  await expect(open().set(setting, value)).rejects.toThrow(cause);
  expect(textOf(path)).toBe(TEXT);
});

test('any series of edits changes just the jobs named, and keeps the comments', async () => {
  const only = fc.constantFrom('*', 'light', 'light/three', 'heavy', '*=2', 'heavy/*=1', '!heavy');
  const change = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constantFrom('on', 'off'));
  const edits = fc.array(fc.tuple(only, change), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(edits, async (series) => {
    const { open, path } = campaignIn(TEXT);
    const read = async () => ({
      tops: byJob(await open().get('match.top'), 'value'),
      states: byJob(await open().list(), 'status'),
    });
    const expected = await read();
    for (const [pattern, to] of series) {
      const filter = { only: pattern };
      for (const { job } of await open().list(filter)) {
        if (typeof to === 'number') expected.tops[job] = to;
        else expected.states[job] = to === 'on' ? 'pending' : 'off';
      }
      await (typeof to === 'number' ? open().set('match.top', to, filter) : open()[to](filter));
    }
    expect(await read()).toEqual(expected);
    expect(textOf(path).match(/#.*/g)).toEqual(COMMENTS);
  });
  await fc.assert(property, { numRuns: 25 });
});
