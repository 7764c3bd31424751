import type { Problem } from '@alm/core';
import type { Graph } from './graph/graph.js';
import { Op } from './graph/operators.js';
import { valueOf } from './graph/values.js';

/** The formulas behind a problem's functions. It is one object for as long as the problem lives. */
export interface Expressions {
  readonly graph: Graph;
  /** How many of the graph's nodes there were when the problem was made. A builder may have added more since. */
  readonly size: number;
  /** The length of x. */
  readonly variables: number;
  readonly objective: number;
  readonly rows: ArrayLike<number>;
  /** The current value of each parameter. */
  readonly parameters: readonly number[];
  /**
   * Set if some of the problem's functions are no formulas. Those stand as 0 in `objective` and `rows`, so the graph
   * proves nothing of the whole problem. This puts them into a problem made from the graph, which may have more
   * variables and rows after the original ones.
   */
  readonly addOthers?: (formulas: Problem) => Problem;
}

/**
 * The formulas hang on `evaluate`, so they follow a problem that is spread into another, and are gone if that replaces
 * the function. Bundles hold several copies of this package, which share the key. Its number changes with `Op`'s.
 */
const KEY = Symbol.for('@alm/graph expressions 1');

type Evaluate = Problem['evaluate'] & { [KEY]?: Expressions };

export function withExpressions(expressions: Expressions, evaluate: Problem['evaluate']): Problem['evaluate'] {
  return Object.assign(evaluate, { [KEY]: expressions });
}

/**
 * Like `addOthers`, but what it makes of a problem with these `formulas` keeps them for the rewrites to work on, as one
 * object however often it is called.
 */
export function withOtherFunctions(
  formulas: Pick<Problem, 'evaluate'>,
  addOthers: (formulas: Problem) => Problem,
): (formulas: Problem) => Problem {
  const expressions = { ...((formulas.evaluate as Evaluate)[KEY] as Expressions), addOthers };
  return (current) => {
    const whole = addOthers(current);
    withExpressions(expressions, whole.evaluate);
    return whole;
  };
}

/** The formulas of a problem that has some, and whose Q and inner product leave room for more variables. */
export function expressionsOf(problem: Problem): Expressions | undefined {
  return problem.set || problem.metric?.riesz ? undefined : (problem.evaluate as Evaluate)[KEY];
}

/** The value of every node at `x`. */
export function nodeValues({ graph, size, parameters }: Expressions, x: Float64Array): Float64Array {
  const values = new Float64Array(size);
  for (let node = 0; node < size; node++) {
    values[node] = graph.ops[node] === Op.Variable ? x[graph.first[node]] : valueOf(graph, node, values, parameters);
  }
  return values;
}
