import { fromMatrices, rowCount, type Cone, type Problem, type ProblemMatrices, type Rewritten } from '@alm/core';
import { markDropped, splitVariable } from './matrix-variable.js';
import { copyBlock } from './part.js';
import type { Plan } from './plan.js';
import { splitSparse } from './sparse-matrix.js';
import { Statement } from './statement.js';

/** The problem with each block split that has a plan. */
export function split(
  problem: Problem,
  matrices: ProblemMatrices,
  plans: readonly (Plan | undefined)[],
  semidefinite: (order: number) => Cone,
): Rewritten {
  const dropped = new Uint8Array(problem.start.length);
  for (const plan of plans) if (plan?.variable) markDropped(matrices, plan, dropped);
  const statement = new Statement(matrices, dropped);
  let end = 0;
  const parts = problem.blocks.map((block, k) => {
    const [plan, first] = [plans[k], end];
    end += rowCount(block);
    if (!plan) return copyBlock(statement, block, first);
    return (plan.variable ? splitVariable : splitSparse)(statement, plan, semidefinite);
  });

  function forwardPoint(x: Float64Array): Float64Array {
    const [rows, out] = [new Float64Array(end), statement.carried(x)];
    fromMatrices(matrices).evaluate(x, rows);
    for (const part of parts) part.forwardPoint?.(rows, out);
    return out;
  }
  function backwardPoint(x: Float64Array): Float64Array {
    const out = statement.carriedBack(x);
    for (const part of parts) part.backwardPoint?.(out);
    return out;
  }
  const multipliersBy =
    (method: 'forwardMultipliers' | 'backwardMultipliers', length: number) =>
    (lambda: Float64Array): Float64Array => {
      const out = new Float64Array(length);
      for (const part of parts) part[method](lambda, out);
      return out;
    };
  const forward = { point: forwardPoint, multipliers: multipliersBy('forwardMultipliers', statement.rows) };
  const { lower, upper, typical, multipliers, maximize, convex } = problem;
  return {
    problem: {
      ...fromMatrices(statement.matrices()),
      start: forwardPoint(problem.start),
      lower: lower && statement.carried(lower, -Infinity),
      upper: upper && statement.carried(upper, Infinity),
      typical: typical && statement.carried(typical),
      multipliers: multipliers && forward.multipliers(multipliers),
      blocks: statement.blocks,
      maximize,
      convex,
    },
    forward,
    backward: {
      point: backwardPoint,
      direction: backwardPoint,
      multipliers: multipliersBy('backwardMultipliers', end),
      boundMultipliers: (z) => statement.carriedBack(z),
      factors: (lambda) => Object.fromEntries(parts.flatMap((part) => (part.factor ? [part.factor(lambda)] : []))),
    },
  };
}
