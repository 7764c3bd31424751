import { matricesOf, option, readOptions, rowCount } from '@alm/core';
import type { Problem, ProblemMatrices, Rewrite, RewriteContext } from '@alm/core';
import { postsolve } from './postsolve.js';
import { Program } from './program.js';
import { reduce } from './reduce.js';
import { gather, remainderOf, restrict } from './remainder.js';
import { areOrdered, isPlain, rowBoundsOf } from './row-bounds.js';
import { settings } from './settings.js';

/** Options of {@link presolve}. */
export interface PresolveOptions {
  /** Apply whenever anything can be taken out: to small problems, for small gains and in warm solves too. Default false. */
  always?: boolean;
}

/** Takes out the variables and rows of a linear or quadratic program that can be settled without solving it. */
export function presolve(options?: PresolveOptions): Rewrite {
  const { always } = readOptions<Required<PresolveOptions>>('presolve', options, { always: option.flag(false) });
  return {
    name: 'presolve',
    apply(problem, context) {
      const { blocks } = problem;
      if (problem.set || problem.metric || !blocks.every(isPlain)) return undefined;
      const height = blocks.reduce((sum, block) => sum + rowCount(block), 0);
      if (!always && !mayPay(problem, height, context)) return undefined;
      const matrices = matricesOf(problem);
      if (matrices?.b.length !== height) return undefined;
      const bounds = rowBoundsOf(blocks, height);
      const program = new Program(problem, matrices, bounds, context.tolerance);
      if (!areOrdered(program) || !areOrdered(bounds)) return undefined;

      const before = sizeOf(program, matrices);
      reduce(program);
      const share = 1 - sizeOf(program, matrices) / before;
      if (program.doubtful || !(share > (always ? 0 : settings.leastShare))) return undefined;
      const remainder = remainderOf(program, problem, matrices);
      return {
        problem: remainder.problem,
        forward: {
          point: (x) => restrict(program, remainder.columns, x),
          multipliers: (lambda) => gather(lambda, remainder.rows),
        },
        backward: postsolve(program, remainder),
        dropsDominated: true,
      };
    },
  };
}

/**
 * A warm solve gains more from the scales and factors that are kept for the problem as stated. And a Hessian that the
 * inner solver would never form may be too large to read.
 */
function mayPay(problem: Problem, height: number, { inner, warm }: RewriteContext): boolean {
  if (warm || height === 0 || problem.start.length + height < settings.leastSize) return false;
  return !inner.every((solver) => solver.matrixFree) || problem.degree?.().objective !== 2;
}

/** The variables, rows and entries that are left, which the work of a step grows with. P counts in full. */
function sizeOf({ matrix, rowGone, columnGone }: Program, { p }: ProblemMatrices): number {
  let size = p.values.length;
  for (let i = 0; i < rowGone.length; i++) if (!rowGone[i]) size += 1 + matrix.rowLength[i];
  for (let j = 0; j < columnGone.length; j++) if (!columnGone[j]) size++;
  return size;
}
