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
}

/**
 * The formulas hang on `evaluate`, so they follow a problem that is spread into another, and are gone if that replaces
 * the function. Bundles hold several copies of this package, which share the key. Its number changes with `Op`'s.
 */
const KEY = Symbol.for('@alm/graph expressions 1');
const OTHERS = Symbol.for('@alm/graph other functions 1');

/** Joins the other functions to a problem of formulas, which may have more variables and rows after the original ones. */
type AddOthers = (formulas: Problem) => Partial<Problem> & Pick<Problem, 'evaluate'>;

type Evaluate = Problem['evaluate'] & { [KEY]?: Expressions; [OTHERS]?: AddOthers };

export function withExpressions(expressions: Expressions, evaluate: Problem['evaluate']): Problem['evaluate'] {
  return Object.assign(evaluate, { [KEY]: expressions });
}

/**
 * The methods of a problem that has other functions beside its formulas. Those stand as 0 in the graph's objective and
 * rows, so its expressions serve the rewrites, but prove nothing of the whole problem.
 */
export function withOtherFunctions(formulas: Problem, addOthers: AddOthers): ReturnType<AddOthers> {
  const whole = addOthers(formulas);
  Object.assign(whole.evaluate, { [KEY]: (formulas.evaluate as Evaluate)[KEY], [OTHERS]: addOthers });
  return whole;
}

/** A problem made from the graph of `source`, with the other functions of that, if it has any. */
export function withOthersOf(source: Problem, formulas: Problem): Problem {
  const addOthers = (source.evaluate as Evaluate)[OTHERS];
  return addOthers ? { ...formulas, ...withOtherFunctions(formulas, addOthers) } : formulas;
}

/** The formulas of a problem that has some, and whose Q and inner product leave room for more variables. */
export function expressionsOf(problem: Problem): Expressions | undefined {
  return problem.set || problem.metric?.riesz ? undefined : (problem.evaluate as Evaluate)[KEY];
}

/** The value of every node at `x`. */
export function nodeValues(
  { graph, size, parameters }: Pick<Expressions, 'graph' | 'size' | 'parameters'>,
  x: Float64Array,
): Float64Array {
  const values = new Float64Array(size);
  for (let node = 0; node < size; node++) {
    values[node] = graph.ops[node] === Op.Variable ? x[graph.first[node]] : valueOf(graph, node, values, parameters);
  }
  return values;
}
