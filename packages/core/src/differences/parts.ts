import type { Problem } from '../contracts/problem.js';
import type { Functions } from '../functions/from-functions.js';
import { functionsBehind } from './problem.js';

/** The plain functions within a problem, and the way to put other forms of them in their place. */
export interface FunctionParts {
  /** `key` is the same object at each solve. */
  readonly parts: readonly { readonly key: object; readonly functions: Functions }[];
  join(parts: readonly Problem[]): Problem;
}

/** Nothing, unless the problem has parts that `fromFunctions` has made, and nobody has replaced its functions since. */
export function partsOf(problem: Problem): FunctionParts | undefined {
  const { composite } = problem;
  if (composite?.evaluate !== problem.evaluate) return undefined;
  const parts = composite.parts.map(({ key, problem }) => ({
    key,
    functions: functionsBehind(problem) as Functions,
  }));
  // Another copy of this package may have made them.
  if (parts.some(({ functions }) => !functions)) return undefined;
  return { parts, join: (joint) => ({ ...problem, ...composite.join(joint) }) };
}
