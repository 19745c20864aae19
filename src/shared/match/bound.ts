// The least cost of any composite in a region, as SIMD code for two regions at once.
// docs/matching.md derives it, with the same symbols.
import type { Vec, VecLike } from '../kernel/builder.ts';
import { youngsModulus, zeta } from '../kernel/mixing.ts';
import {
  abs,
  add,
  and,
  atMost,
  div,
  greatest,
  least,
  less,
  max,
  min,
  mul,
  select,
  sqrt,
  sub,
  total,
} from '../kernel/simd.ts';
import { missCost } from '../kernel/standard-cost.ts';
import { type Column, loadedColumns, type Model, MODULI } from '../physics/model.ts';

type Ends<T> = [low: T, high: T];

export interface RegionLanes {
  /** One column's least or greatest values, by phase. */
  values: (column: string, end: End) => Vec[];
  /** By phase. */
  steps: Ends<Vec[]>;
  totalSteps: number;
  /** Whether a phase may have no steps. The code is faster if none may. */
  zeroFractions: boolean;
}

/** The bounds L(z⁻) and L(z⁺) at one corner of a region, and the estimate between them. */
interface Corner {
  y: Vec[];
  sides: { z: Vec; L: Vec; w: Vec[]; part: number }[];
  value: Vec;
}

type End = 0 | 1;

// 2⁻⁴⁵ is 256 roundings: more than this code and `costOf` make together in any one quantity.
const SLACK = 1 / 35_184_372_088_832;
// Stands in for z = 0, so that a void needs no case of its own. It is far below every value.
const LEAST_Z = 1e-150;
const LEAST_ESTIMATE = 1e-120;

export function leastCost(model: Model, region: RegionLanes): Vec {
  const known = new Map<string, Ends<Corner>>();
  const cornersOf = (column: Column): Ends<Corner> => {
    const corners =
      known.get(column.name) ?? bothEnds((end) => cornerOf(model, region, column, end));
    known.set(column.name, corners);
    return corners;
  };

  function estimate(goal: Column, end: End): Vec {
    const outward = end === 0 ? -SLACK : SLACK;
    if (goal.rule === 'linear') {
      const y = region.values(goal.name, end);
      const v = extremeSteps(region, y, end);
      const terms = y.map((yi, i) => mul(v[i], add(yi, mul(abs(yi), outward))));
      return mul(total(terms), 1 / region.totalSteps);
    }
    const valueOf = (column: Column): Vec => cornersOf(column)[end].value;
    const value =
      goal.rule === 'derived'
        ? youngsModulus(valueOf(MODULI[0]), valueOf(MODULI[1]))
        : valueOf(goal);
    const sure = end === 0 ? max(sub(value, LEAST_ESTIMATE), 0) : value;
    return mul(goal.rule === 'square' ? sqrt(sure) : sure, 1 + outward);
  }

  const misses = missCost(
    model,
    (goal) => estimate(goal, 0),
    (goal) => estimate(goal, 1),
  );
  const factors = loadedColumns(model).flatMap((column) => {
    const corners = cornersOf(column);
    const isModulus = column.rule === 'bulk' || column.rule === 'shear';
    return isModulus ? [leastResponses(corners)] : [leastLoads(corners), leastResponses(corners)];
  });
  return mul(add(misses, loadCost(model, region, factors)), 1 - SLACK);
}

/** Every bound rises with every value, so the region's corners hold its least and its greatest. */
function cornerOf({ cost }: Model, region: RegionLanes, column: Column, end: End): Corner {
  const valuesOf = (name: string): Vec[] =>
    region.values(name, end).map((y) => (column.rule === 'square' ? mul(y, y) : y));
  const extremesOf = (name: string): Ends<Vec> => extremes(region, valuesOf(name), end);
  const reference = (side: End): Vec => {
    if (column.rule === 'bulk') return mul(4 / 3, extremesOf('shear_modulus')[side]);
    if (column.rule !== 'shear') return mul(2, extremesOf(column.name)[side]);
    return zeta(extremesOf('bulk_modulus')[side], extremesOf('shear_modulus')[side]);
  };

  const y = valuesOf(column.name);
  const v = extremeSteps(region, y, end);
  const sides = bothEnds((side) => {
    const z = max(reference(side), LEAST_Z);
    const w = y.map((yi) => div(1, add(yi, z)));
    const weights = w.map((wi, i) => mul(v[i], wi));
    const L = div(total(weights.map((weight, i) => mul(weight, y[i]))), total(weights));
    return { z, w, L, part: side === 0 ? 1 - cost.mixing_param : cost.mixing_param };
  });
  return { y, sides, value: total(sides.map(({ L, part }) => mul(L, part))) };
}

/** The least and the greatest value of the phases present, each as low or as high as it can be. */
function extremes({ steps, zeroFractions }: RegionLanes, y: Vec[], end: End): Ends<Vec> {
  if (!zeroFractions) return [least(y), greatest(y)];
  const [sure, possible] = steps.map(
    (ofEnd) =>
      (absent: VecLike): Vec[] =>
        y.map((yi, i) => select(less(0, ofEnd[i]), yi, absent)),
  );
  if (end === 0) {
    const lowest = least(possible(Infinity));
    return [lowest, greatest(sure(lowest))];
  }
  const highest = greatest(possible(0));
  return [least(sure(highest)), highest];
}

/** The steps that bring a mixture of y lowest or highest: spare steps go to that end first. */
function extremeSteps({ steps: [low, high], totalSteps }: RegionLanes, y: Vec[], end: End): Vec[] {
  const room = low.map((_, i) => sub(high[i], low[i]));
  const spare = sub(totalSteps, ...low);
  const isBefore = (j: number, i: number): Vec => {
    const compare = j < i ? atMost : less;
    return end === 0 ? compare(y[j], y[i]) : compare(y[i], y[j]);
  };
  return y.map((_, i) => {
    const taken = room.flatMap((ofOther, j) => (j === i ? [] : [and(isBefore(j, i), ofOther)]));
    return add(low[i], min(max(sub(spare, ...taken), 0), room[i]));
  });
}

/** A_i = (L + z) / (y_i + z) is least at the least L, the greatest y_i and one end of z. */
function leastLoads([low, high]: Ends<Corner>): Vec[] {
  return high.y.map((y, i) =>
    total(
      low.sides.map(({ L, z, part }, side) => {
        const other = high.sides[side];
        return mul(min(div(add(L, z), add(y, z)), mul(add(L, other.z), other.w[i])), part);
      }),
    ),
  );
}

/** response_i = 1 + Σ part · (y_i − L) · z / (y_i + z) / y*, over the two sides. */
function leastResponses([low, high]: Ends<Corner>): Vec[] {
  const [perLow, perHigh] = [low, high].map(({ value }) => div(1, max(value, LEAST_ESTIMATE)));
  // Where y* is 0, every response is 1.
  const isNeverZero = less(LEAST_ESTIMATE, low.value);
  const isAlwaysZero = less(high.value, LEAST_ESTIMATE);
  return low.y.map((y, i) => {
    const surplus = total(
      high.sides.map(({ L, z, part }, side) => {
        const other = low.sides[side];
        const above = mul(sub(mul(y, 1 - SLACK), mul(L, 1 + SLACK)), part);
        return min(mul(above, mul(other.z, other.w[i])), mul(above, div(z, add(y, z))));
      }),
    );
    const response = add(1, min(mul(surplus, perLow), mul(surplus, perHigh)));
    return select(isNeverZero, response, select(isAlwaysZero, 1, min(response, 1)));
  });
}

/** The cost's second term, given the least factors of each kind by phase. */
function loadCost({ cost }: Model, { steps, zeroFractions }: RegionLanes, kinds: Vec[][]): VecLike {
  if (kinds.length === 0 || cost.weight_conc_factor === 0) return 0;
  const allowed = cost.tolerance + SLACK * (1 + cost.tolerance);
  const excess = steps[0].map((_, i) => total(kinds.map((kind) => max(sub(kind[i], allowed), 0))));
  const weight = cost.weight_conc_factor / cost.tolerance / kinds.length;
  if (!zeroFractions) return mul(total(excess), weight / excess.length);
  const sure = total(excess.map((ofPhase, i) => and(less(0, steps[0][i]), ofPhase)));
  return div(mul(sure, weight), total(steps[1].map((most) => min(most, 1))));
}

function bothEnds<T>(compute: (end: End) => T): Ends<T> {
  return [compute(0), compute(1)];
}
