// A model's functions as problems of their own, each over the variables that its functions use.
import {
  AlmError,
  checkpoint,
  fromFunctions,
  type FunctionConstraint,
  type FunctionProblem,
  type Problem,
} from '@alm/core';
import type { Scope } from '../language/scope.js';
import { columnsOf, type Arguments, type Inputs } from './arguments.js';
import { LastPoint } from './last-point.js';
import type { Part } from './part.js';
import type { Callback, ConstraintCallback, ObjectiveCallback } from './read.js';

/** The functions that use the same variables. */
export interface Group {
  /** Those entries of x, in order. */
  readonly columns: Int32Array;
  objective?: ObjectiveCallback;
  readonly constraints: ConstraintCallback[];
}

export type GroupProblem = Pick<Part, 'problem' | 'forget'>;

/** The start, the bounds and the typical sizes of the whole model. */
export type Region = Required<Pick<Problem, 'start' | 'lower' | 'upper'>> & Pick<Problem, 'typical'>;

/** Sorts the functions by the variables that they use. `names` are all that the model declares. */
export function groupCallbacks(
  scope: Scope,
  names: Inputs,
  objective: ObjectiveCallback | undefined,
  constraints: readonly ConstraintCallback[],
): Group[] {
  const byColumns = new Map<string, Group>();
  const byInputs = new Map<Inputs, Group>();
  function groupOf({ uses = names }: Callback): Group {
    let group = byInputs.get(uses);
    if (group) return group;
    const columns = columnsOf(scope, uses);
    const key = columns.join();
    group = byColumns.get(key) ?? { columns, constraints: [] };
    byColumns.set(key, group);
    byInputs.set(uses, group);
    return group;
  }
  if (objective) groupOf(objective).objective = objective;
  for (const constraint of constraints) groupOf(constraint).constraints.push(constraint);
  return [...byColumns.values()];
}

/** A group as plain functions. The model keeps the bounds of the constraints, since those follow its parameters. */
export function problemOf({ columns, objective, constraints }: Group, region: Region, args: Arguments): GroupProblem {
  const positions = new Map(Array.from(columns, (j, k) => [j, k]));
  const own = (whole: Float64Array): Float64Array => Float64Array.from(columns, (j) => whole[j]);
  const outcomes = new Map<Callback, LastPoint<unknown>>();
  /** Core checks what the function returns. */
  function flat({ path, uses, call, simulation }: Callback): (x: number[]) => never {
    const argument = args.maker(simulation?.path ?? path, uses, positions);
    if (!simulation) return (x) => call(argument(x)) as never;
    const last = outcomes.get(simulation) ?? new LastPoint(columns.length);
    outcomes.set(simulation, last);
    return (x) => {
      const outcome = last.at(x, () => simulate(simulation, argument(x)));
      return call(argument(x), outcome) as never;
    };
  }

  const stated = constraints.map((constraint): [string, FunctionConstraint] => [
    constraint.name,
    { value: flat(constraint), ...(constraint.cone === undefined ? { upper: Infinity } : { in: constraint.cone }) },
  ]);
  const goal: Pick<FunctionProblem, 'minimize'> = objective
    ? { [objective.path]: { [objective.form]: flat(objective) } }
    : { minimize: () => 0 };
  // The constraints of a list keep their positions in it, by which messages name them.
  const container = constraints[0]?.path.startsWith('constraints[') ? [] : {};
  const named = Object.getOwnPropertyDescriptors(Object.fromEntries(stated));
  const typical = region.typical && own(region.typical);
  const problem = fromFunctions({
    ...{ start: own(region.start), lower: own(region.lower), upper: own(region.upper) },
    typical: typical?.every((size) => size > 0) ? typical : undefined,
    ...goal,
    constraints: Object.defineProperties(container, named),
  });
  return { problem, forget: () => outcomes.forEach((last) => last.forget()) };
}

function simulate({ call, path }: Callback, values: object): unknown {
  checkpoint(call);
  const outcome = call(values);
  if (outcome !== undefined && !(outcome instanceof Promise)) return outcome;
  const reason = outcome ? 'must return its outcome at once, and not a promise' : 'must return its outcome';
  throw new AlmError('invalid-problem', reason, { path });
}
