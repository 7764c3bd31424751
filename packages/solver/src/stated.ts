// What `solve` accepts, and how the compiler is made to find mistakes in it.
import type { FunctionConstraint, FunctionProblem, Problem } from '@alm/core';
import type { Model, ModelArgument, Spelling } from '@alm/model';

/** Formulas, plain functions, or a problem that was compiled or read from a file. */
export type Solvable = Model | FunctionProblem | Problem;

/** All its keys are optional, so the compiler asks that an object have at least one of them. */
type Demand = Pick<FunctionConstraint, 'equals' | 'lower' | 'upper' | 'in'>;

/** The second member refuses nothing. It only makes the other keys known. */
type Demanding = Demand | (FunctionConstraint & { readonly upper: unknown });

interface DemandingProblem extends Omit<FunctionProblem, 'constraints'>, Spelling {
  readonly constraints?: Readonly<Record<string, Demanding>> | readonly Demanding[];
}

/** A flat problem may have keys of its own. `P` is all of its constraint if the argument is no problem at all. */
type Strict<P> = [P] extends [Problem]
  ? Solvable | (Problem & Record<string, unknown>)
  : [Solvable] extends [P]
    ? SpeltModel | FunctionProblem | Problem
    : DemandingProblem | FlatProblem | SpeltModel;

/**
 * Without this key, it would let any `constraints` pass the search for unknown keys. With its `start`, the compiler would
 * blame that of plain functions for their other mistakes.
 */
interface FlatProblem extends Omit<Problem, 'start'> {
  readonly constraints?: undefined;
}

interface SpeltModel extends Model, Spelling {}

/** The argument of `solve`. */
export type Stated<P, Variables, Parameters, Outcome> = ModelArgument<
  P,
  Variables,
  Parameters,
  Outcome,
  Solvable,
  Strict<P>
>;
