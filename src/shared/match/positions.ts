import { sum } from '../numbers.ts';
import { type Column, inputsOf, type Model } from '../physics/model.ts';
import type { Space } from './space.ts';

/**
 * The job's values on scales where a distance is about the change in cost that it can cause.
 * They steer the search, and no bound rests on them.
 */
export function positionsOf({ model, values }: Space): Float64Array {
  const width = model.columns.length;
  const scales = model.columns.map((column, c) => {
    const ofColumn = values.filter((_, i) => i % width === c);
    const scale = column.rule === 'linear' ? linearScale(model, column) : logScale(ofColumn);
    const weight = weightOf(model, column);
    return (value: number): number => weight * scale(value);
  });
  return values.map((value, i) => scales[i % width](value));
}

function linearScale({ goals }: Model, { name }: Column): (value: number) => number {
  const ends = goals.filter((goal) => goal.name === name).flatMap(({ min, max }) => [min, max]);
  const unit = Math.min(...ends.map((end) => Math.abs(end) || 1));
  return (value) => value / unit;
}

function logScale(values: Float64Array): (value: number) => number {
  const least = values.reduce((low, value) => (value > 0 ? Math.min(low, value) : low), 1);
  // Close to the logarithm, which processors may round differently.
  return (value) => {
    let root = value + least;
    for (let i = 0; i < 8; i++) root = Math.sqrt(root);
    return 256 * (root - 1);
  };
}

function weightOf({ goals, columns, cost }: Model, { name, rule }: Column): number {
  const shares = goals.map((goal) => {
    if (!inputsOf(goal).some((input) => input.name === name)) return 0;
    // Young's modulus follows G far more than K, and each modulus moves the other's bounds a little.
    const leads = name === (goal.rule === 'derived' ? 'shear_modulus' : goal.name);
    return leads ? goal.weight : goal.weight / 8;
  });
  const miss = (cost.weight_eff_prop * sum(shares)) / sum(goals.map((goal) => goal.weight));
  return miss + (rule === 'linear' ? 0 : cost.weight_conc_factor / cost.tolerance / columns.length);
}
