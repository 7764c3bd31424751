// Plain functions come with no sizes of their variables, and a value that is noise about 0 says nothing of a good step.
import { largest, type Problem } from '@alm/core';
import type { Context } from './contracts.js';
import type { Names } from './names.js';
import { NoDerivative } from './no-derivative.js';
import type { Steps } from './program.js';
import { DIFFERENCES, LIMITS } from './settings.js';

/** The steps to try in turn for the differences at `x`. */
export function stepsAt(problem: Problem, x: Float64Array, names: Names, context: Context): Steps[] {
  const own = x.map((value, j) => problem.typical?.[j] || Math.max(Math.abs(value), Math.abs(problem.start[j])));
  for (const { start, count } of names.variables) {
    const most = largest(own, start, start + count) || 1;
    for (let j = start; j < start + count; j++) if (own[j] <= DIFFERENCES.noise * most) own[j] = most;
  }
  const sizes = visibleSizes(context.formulas.withoutFormulas(problem), x, own, names, context);
  const [short, long] = DIFFERENCES.steps;
  return [
    { x, sizes, share: short },
    { x, sizes, share: long },
    { x, sizes: sizes.map((size) => Math.max(size, 1)), share: short },
    { x, sizes, share: (short * short) / long },
  ];
}

/** Lengthens each size until a move by it changes some function by a fair share of what all the variables do to it. */
function visibleSizes(
  functions: Problem,
  x: Float64Array,
  own: Float64Array,
  names: Names,
  context: Context,
): Float64Array {
  const { visible, growth, largestSize, reach } = DIFFERENCES;
  const used = [...new Set(functions.hessian?.().rows ?? x.keys())];
  if (!functions.hessian && used.length > LIMITS.denseHessian) {
    throw new NoDerivative(
      `In a model of more than ${LIMITS.denseHessian} variables, a plain function that uses so many would cost too many calls.`,
    );
  }
  function valuesAt(point: Float64Array): Float64Array {
    const reason = context.interruption();
    if (reason) throw new NoDerivative(reason);
    const values = new Float64Array(names.rows + 1);
    values[names.rows] = functions.evaluate(point, values);
    return values;
  }
  const centre = valuesAt(x);
  const point = x.slice();
  function changeBy(j: number, size: number): Float64Array {
    const [ahead, behind] = [reach * size, -reach * size].map((step) => {
      point[j] = Math.min(Math.max(x[j] + step, functions.lower?.[j] ?? -Infinity), functions.upper?.[j] ?? Infinity);
      return valuesAt(point);
    });
    point[j] = x[j];
    return centre.map((value, i) => Math.max(Math.abs(ahead[i] - value) || 0, Math.abs(behind[i] - value) || 0));
  }
  const levels = centre.map(Math.abs);
  for (const j of used)
    changeBy(j, own[j]).forEach((change, i) => change < Infinity && (levels[i] = Math.max(levels[i], change)));
  const sizes = own.slice();
  for (const j of used) {
    let size = own[j];
    while (size <= largestSize && !changeBy(j, size).some((change, i) => change > visible * levels[i])) size *= growth;
    sizes[j] = size <= largestSize ? size : Math.max(own[j], 1);
  }
  return sizes;
}
