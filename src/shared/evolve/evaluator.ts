import { compile, type Int, type Vec } from '../kernel/builder.ts';
import * as int from '../kernel/int.ts';
import {
  div,
  equal,
  gather,
  load,
  max,
  min,
  mul,
  select,
  store,
  storeLane,
} from '../kernel/simd.ts';
import { standardCost } from '../kernel/standard-cost.ts';
import { isWithin } from '../numbers.ts';
import { costOf, isPresent } from '../physics/cost.ts';
import { legacyMix } from '../physics/legacy-cost.ts';
import type { Column, Goal, Model } from '../physics/model.ts';
import type { EvolveJob } from './job.ts';
import { repairFractions, repairValues } from './repair.ts';
import { constituentsOf, type Rows, rowLength, splitRows } from './rows.ts';

/** Turns any rows into allowed designs with their costs, in place. */
export interface Evaluator {
  /** Room for `BATCH` rows. */
  batch: Rows;
  /** Repairs and scores the first `count` rows of the batch. */
  evaluate: (count: number) => void;
  /**
   * Aims rows that were just evaluated at the targets, and evaluates them again. Scaling a property
   * in every phase scales its estimate alike and changes no load factor. So, as far as the ranges
   * allow, scaling it by target ÷ estimate removes the miss at no other cost.
   */
  evaluateAimed: (count: number) => void;
  /** Evaluates any number of rows that lie outside the batch. */
  evaluateAll: (rows: Rows) => void;
}

/** Even, as the kernel takes rows in pairs. */
export const BATCH = 32;

export function createEvaluator(job: EvolveJob): Evaluator {
  const length = rowLength(job);
  const scalesAt = 8 * BATCH * length;
  const { memory, functions } = compile(scalesAt + 8 * BATCH * job.model.columns.length, {
    evaluate(count: Int) {
      int.loop(0, count, 2, (row) => evaluatePair(job, row, scalesAt));
    },
  });
  const batch = new Float64Array(memory, 0, BATCH * length);
  // By column and then by row: what the next evaluation multiplies the values by.
  const scales = new Float64Array(memory, scalesAt, BATCH * job.model.columns.length);

  function evaluateAimed(count: number): void {
    functions.evaluate(count);
    if (job.model.cost.model !== 'standard')
      scoreLegacy(job, batch.subarray(0, count * length), scales);
  }

  function evaluate(count: number): void {
    scales.fill(1);
    evaluateAimed(count);
  }

  function evaluateAll(rows: Rows): void {
    for (let at = 0; at < rows.length; at += batch.length) {
      const part = rows.subarray(at, at + batch.length);
      batch.set(part);
      evaluate(part.length / length);
      part.set(batch.subarray(0, part.length));
    }
  }

  return { batch, evaluate, evaluateAimed, evaluateAll };
}

/** The code that scales and repairs two rows and, under the standard cost, scores them. */
function evaluatePair(job: EvolveJob, row: Int, scalesAt: number): void {
  const { model, phases } = job;
  const { columns } = model;
  const first = int.mul(row, 8 * rowLength(job));
  const second = int.add(first, 8 * rowLength(job));
  const read = (index: number): Vec => gather(first, second, 8 * index);
  const write = (both: Vec, index: number): void => {
    storeLane(first, 8 * index, both, 0);
    storeLane(second, 8 * index, both, 1);
  };
  const scaleOf = (column: number): [Int, number] => [
    int.mul(row, 8),
    scalesAt + 8 * BATCH * column,
  ];

  const values = phases.map((phase, i) => {
    const scaled = columns.map((_, c) => mul(read(i * columns.length + c), load(...scaleOf(c))));
    return repairValues(scaled, phase, columns);
  });
  const fractions = repairFractions(
    phases.map((_, i) => read(phases.length * columns.length + i)),
    phases.map((phase) => phase.fraction),
  );
  [...values.flat(), ...fractions].forEach(write);
  if (model.cost.model !== 'standard') return;

  const { cost, estimate } = standardCost(
    model,
    {
      fractions,
      values: (name) => values.map((ofPhase) => ofPhase[columns.findIndex((c) => c.name === name)]),
      zeroValues: phases.some(({ ranges }) => ranges.some((range) => isWithin(0, range))),
    },
    phases.some(({ fraction }) => fraction[0] === 0),
  );
  write(cost, rowLength(job) - 1);
  for (const [c, column] of columns.entries()) {
    const goal = goalOf(model, column);
    const value = estimate(goal);
    const nearest = min(max(value, goal.min), goal.max);
    store(...scaleOf(c), select(equal(value, 0), 1, div(nearest, value)));
  }
}

function scoreLegacy(job: EvolveJob, rows: Rows, scales: Float64Array): void {
  const { model } = job;
  for (const [index, row] of splitRows(job, rows).entries()) {
    const phases = constituentsOf(job, row).filter(isPresent);
    row[row.length - 1] = costOf(model, phases);
    for (const [c, column] of model.columns.entries()) {
      const estimate = legacyMix(column.name, phases, model.cost.mixing_param).value;
      scales[c * BATCH + index] = estimate === 0 ? 1 : goalOf(model, column).min / estimate;
    }
  }
}

/** The goal that a column is aimed at. A modulus without a target follows another one. */
function goalOf({ goals }: Model, { name }: Column): Goal {
  const order = [name, 'youngs_modulus', 'bulk_modulus', 'shear_modulus'];
  return order.flatMap((wanted) => goals.filter((goal) => goal.name === wanted))[0];
}
