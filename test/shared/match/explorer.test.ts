import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Explorer } from '../../../src/shared/match/explorer.ts';
import { compareMatches, Ranking } from '../../../src/shared/match/order.ts';
import { anyJob, bruteForce, jobOf, solids, upTo } from './jobs.ts';

const numRuns = Number(process.env.HSMIX_TEST_RUNS ?? 150);

/** The proven list, with no cut-off to start from. It fails if `budget` does not suffice. */
function prove(job, budget = Infinity) {
  const explorer = new Explorer(job);
  const ranking = new Ranking(job.settings.top);
  expect(explorer.prove([explorer.whole], ranking, budget).length).toBe(0);
  return ranking.matches;
}

it('returns the list of brute force, however its work is cut up and ordered', () => {
  fc.assert(
    fc.property(anyJob, (job) => {
      const expected = bruteForce(job).sort(compareMatches);
      const explorer = new Explorer(job);
      const [atOnce, inPieces] = [new Ranking(job.settings.top), new Ranking(job.settings.top)];
      explorer.prove([explorer.whole], atOnce, Infinity);
      expect(atOnce.matches).toEqual(expected);

      let left = [explorer.whole];
      while (left.length > 0) left = explorer.prove(left, inPieces, 7).reverse();
      expect(inPieces.matches).toEqual(expected);
    }),
    { numRuns },
  );
});

it('is brute force under the cost of hashin_shtrikman_mp', () => {
  const targets = { bulk_modulus: 100, shear_modulus: 50, universal_anisotropy: 0.5 };
  const job = jobOf({
    targets,
    materials: solids(7),
    phases: 3,
    step: 0.1,
    cost: { model: 'hashin_shtrikman_mp' },
  });
  expect(prove(job)).toEqual(bruteForce(job));
});

describe('ties among billions of matches take little work', () => {
  const materials = solids(1500);
  const BUDGET = 500_000;
  const firstSets = upTo(10).map((i) => [0, 1, 2 + i]);
  const rowsOf = (matches) => matches.map((match) => match.rows);

  it('at a cost of 0, with ten phases', () => {
    const matches = prove(
      jobOf({ targets: { density: { max: 99 } }, materials, phases: 10 }),
      BUDGET,
    );
    expect(rowsOf(matches)).toEqual(upTo(10).map((i) => [...upTo(9), 9 + i]));
    expect(matches[0].steps).toEqual(upTo(10).map(() => 10));
  });

  it('at a cost of 0 that only some reach', () => {
    const targets = { density: { max: 2 }, youngs_modulus: { min: 300 } };
    const matches = prove(
      jobOf({ targets, materials, phases: 3, cost: { tolerance: 1e3 } }),
      BUDGET,
    );
    expect(matches.map((match) => match.cost)).toEqual(upTo(10).map(() => 0));
  });

  it('when nothing comes near the target', () => {
    const matches = prove(jobOf({ targets: { density: 1e30 }, materials, phases: 3 }), BUDGET);
    expect(rowsOf(matches)).toEqual(firstSets);
  });

  it('when all materials are the same', () => {
    const same = materials.map(() => materials[0]);
    const matches = prove(
      jobOf({ targets: { bulk_modulus: 77, e_total: 3 }, materials: same, phases: 3 }),
      BUDGET,
    );
    expect(rowsOf(matches)).toEqual(firstSets);
  });

  it('when one material is best alone, and the other phases may be empty', () => {
    const { bulk_modulus, density } = materials[700];
    const targets = { bulk_modulus: bulk_modulus * 1.000001, density };
    const phases = upTo(3).map(() => ({ steps: [0, 100] }));
    const matches = prove(jobOf({ targets, materials, phases }), BUDGET);
    expect(rowsOf(matches)).toEqual(upTo(10).map((i) => [700, 0, 1 + i]));
  });
});
