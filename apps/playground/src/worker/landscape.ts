import type { Result } from '@alm/core';
import type { Series } from '@alm/report';
import type { Range } from '../ranges.js';
import type { Setup } from '../setup.js';
import { lagrangianFor, problemOf } from './compose.js';
import type { Point } from './landscape/level-sets.js';
import { curve, map } from './landscape/pictures.js';
import { COLOURS } from './landscape/settings.js';
import { sliceOf } from './landscape/slice.js';
import { firstWindow, wholeWindow } from './landscape/windows.js';
import { optimalLambda } from './multipliers.js';

export interface LandscapeInput {
  readonly setup: Setup;
  readonly lambda: number[];
  readonly c: number;
  /** The iterates. */
  readonly path: number[][];
  /** The one that is marked. */
  readonly current: number;
  /** The run's result, if it is a solution. */
  readonly solution?: Pick<Result, 'x' | 'multipliers'>;
  /** A range for each free variable, in place of the first window. */
  readonly window?: Range[];
  /** The picture's width over its height. */
  readonly aspect?: number;
}

/** Windows and points are in the free variables. */
export interface Landscape {
  /** Where the free variables stand in x. Without any there is no picture. */
  readonly free: number[];
  /** The others, with their values. */
  readonly fixed: [index: number, value: number][];
  readonly first: Range[];
  /** A window with all the iterates. */
  readonly whole: Range[];
  readonly iterates: number[][];
  readonly series: Series[];
  /** With one free variable, the range of ℒ to show. */
  readonly heights?: Range;
  /** λ at the solution. */
  readonly optimal?: number[];
  readonly warnings: readonly string[];
}

/** ℒ(·, λ, c) for one or two variables, with the feasible set and the iterates. */
export function landscape(input: LandscapeInput): Landscape {
  const { setup, solution, current, aspect } = input;
  const problem = problemOf(setup);
  const lagrangian = lagrangianFor(setup, problem);
  const lambda = lagrangian.fromRows(input.lambda.length > 0 ? input.lambda : 0, 'λ');
  lagrangian.admit(lambda);
  const slice = sliceOf(problem, lagrangian, lambda, input.c);
  const { free } = slice;
  const x = problem.start.slice();
  lagrangian.problem.set.project(x, x);
  const freeOf = (point: ArrayLike<number>): number[] => free.map((j) => point[j]);
  const [start, iterates] = [freeOf(x), input.path.map(freeOf)];
  const facts = {
    free,
    fixed: [...x.entries()].filter(([j]) => !free.includes(j)),
    iterates,
    optimal: solution && optimalLambda(lagrangian, solution.multipliers),
    warnings: lagrangian.warnings,
  };
  if (free.length === 0) return { ...facts, first: [], whole: [], series: [] };

  const path = [start, ...iterates, ...(solution ? [freeOf(solution.x)] : [])];
  const course = { path, solved: !!solution, typical: free.map((j) => problem.typical?.[j] ?? 0), aspect };
  const first = firstWindow(slice, course);
  const window = input.window ?? first;
  const flat = free.length === 1;
  const { series, heights } = flat ? curve(slice, window, problem.maximize ? '−f' : 'f') : map(slice, window);
  const points = iterates.map((point): Point => [point[0], flat ? slice.lagrangian(point) : point[1]]);
  const colour = COLOURS.iterates;
  if (points[current]) {
    series.push(
      {
        label: 'iterates',
        style: flat ? 'rings' : 'path',
        colour,
        points: flat ? points : [start as Point, ...points],
      },
      { label: `iteration ${current}`, style: flat ? 'dots' : 'rings', colour, points: [points[current]] },
    );
  }
  return { ...facts, first, whole: wholeWindow(slice, course), series, heights };
}
