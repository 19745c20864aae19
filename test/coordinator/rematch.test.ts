import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { designsToStartFrom, planRematch, rematchDir } from '../../src/coordinator/rematch.ts';
import { readJson, scratch } from '../support/files.ts';
import { planOf, runInProcess, SMALL_PROBLEM, textOf } from '../support/runs.ts';

const LAB = `name,formula,density,bulk_modulus,shear_modulus
a,Al,2.7,76,26
b,SiC,3.2,225,190
c,Mg,1.7,35,17
`;

async function finished(problem) {
  const out = scratch();
  await runInProcess(await planOf(problem), out);
  return out;
}

async function rematch(dir, overrides) {
  const plan = await planRematch(dir, overrides, {});
  const out = rematchDir(dir, plan);
  await runInProcess(plan, out);
  return out;
}

test('other match settings give the files of a fresh run, without evolving or harming the first', async () => {
  const first = await finished(SMALL_PROBLEM);
  const before = textOf(first, 'result.json');
  const again = await rematch(first, { set: ['match.top=5'] });
  const fresh = await finished({ ...SMALL_PROBLEM, match: { top: 5 } });
  for (const name of ['result.json', 'report.html', 'history.csv'])
    expect(textOf(again, name)).toBe(textOf(fresh, name));
  expect(readJson(again, 'run.json').evaluations.ga).toBe(0);
  expect(textOf(first, 'result.json')).toBe(before);

  expect(await rematch(first, { set: ['match.top=5'] })).toBe(join(first, 'match-1'));
  expect(await rematch(first, { set: ['match.top=6'] })).toBe(join(first, 'match-2'));
});

test('another catalog gives the result of a fresh run where the bounds fix the designs', async () => {
  const phase = { bounds: { density: [1, 4], bulk_modulus: [30, 300], shear_modulus: [10, 200] } };
  const problem = { ...SMALL_PROBLEM, phases: [phase, phase] };
  const catalogs = [join(scratch({ 'lab.csv': LAB }), 'lab.csv')];
  const again = await rematch(await finished(problem), { catalogs });
  const fresh = await finished({ ...problem, match: { ...problem.match, catalog: catalogs } });
  expect(textOf(again, 'result.json')).toBe(textOf(fresh, 'result.json'));
});

test("elsewhere it gives a fresh run's matches, and says that the designs are the earlier ones", async () => {
  const catalogs = [join(scratch({ 'lab.csv': LAB }), 'lab.csv')];
  const first = await finished(SMALL_PROBLEM);
  const again = readJson(await rematch(first, { catalogs }), 'result.json');
  const fresh = readJson(
    await finished({ ...SMALL_PROBLEM, match: { top: 3, catalog: catalogs } }),
    'result.json',
  );
  expect(again.matches).toEqual(fresh.matches);
  expect(again.designs).toEqual(readJson(first, 'result.json').designs);
  expect(again.warnings.at(-1)).toContain("The designs are the earlier run's");
});

test("finds the run's own catalog, and says when that is gone", async () => {
  const file = join(scratch({ 'lab.csv': LAB }), 'lab.csv');
  const first = await finished({ ...SMALL_PROBLEM, match: { catalog: [file] } });
  expect(textOf(first, 'result.json')).not.toContain(file);
  expect(
    readJson(await rematch(first, { set: ['match.top=1'] }), 'result.json').matches,
  ).toHaveLength(1);
  rmSync(file);
  await expect(rematch(first, {})).rejects.toThrow('--catalog FILE');
  await expect(rematch(first, { set: ['ga.seed=2'] })).rejects.toThrow('only match settings');
});

test('a run from earlier designs records them, and is no worse', async () => {
  const from = designsToStartFrom(await finished(SMALL_PROBLEM));
  const brief = { ...SMALL_PROBLEM, ga: { max_evaluations: 100, seed: 2 } };
  const { started_from, designs } = await runInProcess(await planOf(brief, { from }), scratch());
  expect(started_from).toEqual(from);
  expect(designs[0].cost).toBeLessThanOrEqual(from[0].cost + 1e-12);
  await expect(planOf({ ...brief, phases: 3 }, { from })).rejects.toThrow(
    'the designs to start from have 2',
  );
});
