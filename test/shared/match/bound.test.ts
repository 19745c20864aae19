import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createBoundKernel } from '../../../src/shared/match/bound-kernel.ts';
import { growForest, NONE } from '../../../src/shared/match/forest.ts';
import { regionOf } from '../../../src/shared/match/regions.ts';
import { anyJob, plainCost, stepChoices } from './jobs.ts';

it('is never above a cost in its region, and meets the cost of a single match', () => {
  fc.assert(
    fc.property(anyJob, fc.infiniteStream(fc.noBias(fc.nat(999))), (job, draws) => {
      const pick = (items) => items[draws.next().value % items.length];
      const forest = growForest(job);
      const { cells, bounds, boundPair } = createBoundKernel(job, forest, 2);
      const ancestors = (node) => (node === NONE ? [] : [node, ...ancestors(forest.parent[node])]);
      const { step } = job.settings;
      const choices = stepChoices(
        job.phases.map((phase) => phase.steps),
        step,
      );
      fc.pre(choices.length > 0);

      for (let trial = 0; trial < 30; trial++) {
        const [steps, other] = [pick(choices), pick(choices)];
        const rows = job.phases.map((phase) => pick(phase.rows));
        const leaves = rows.map((row, i) => forest.leaves[i][row]);
        const ranges = steps.map((own, i) => [Math.min(own, other[i]), Math.max(own, other[i])]);
        const point = regionOf(
          leaves,
          steps.map((own) => [own, own]),
        );
        cells.set([
          ...point,
          ...regionOf(
            leaves.map((leaf) => pick(ancestors(leaf))),
            ranges,
          ),
        ]);
        boundPair(0);

        const cost = plainCost(job, rows, steps);
        expect(bounds[0]).toBeLessThanOrEqual(cost);
        expect(bounds[1]).toBeLessThanOrEqual(cost);
        // Huge values of opposite sign cancel, and the bound rightly allows for that.
        if (job.model.goals.every(({ name }) => name !== 'price')) {
          expect(cost - bounds[0]).toBeLessThan(1e-10 * (1 + cost));
        }
      }
    }),
  );
});
