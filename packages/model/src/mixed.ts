// The types of models in which the objective or some constraints are functions.
import type { Cone, Numbers } from '@alm/core';
import type { Constraint, ConstraintOptions, Data, Model } from './model.js';
import type { Checked, Spelling } from './types/checked.js';
import type { ParameterRanks, ValueOfRank } from './types/ranks.js';
import type { IsColumn, VariableValues } from './types/values.js';

/** A function of a model's named values, and of what its simulation returned for them. */
type ModelFunction<Values, Outcome, Output> = (values: Values, outcome: Outcome) => Output;

/** What is asked of a function's value: `equals`, or `lower` and `upper` (either or both), or `in`. */
export type Demand<Bound> = ConstraintOptions &
  (
    | { readonly equals: Bound; readonly lower?: undefined; readonly upper?: undefined; readonly in?: undefined }
    | { readonly lower: Bound; readonly upper?: Bound; readonly equals?: undefined; readonly in?: undefined }
    | { readonly upper: Bound; readonly lower?: Bound; readonly equals?: undefined; readonly in?: undefined }
    | {
        readonly in: Cone | string;
        readonly equals?: undefined;
        readonly lower?: undefined;
        readonly upper?: undefined;
      }
  );

interface Uses<Values> {
  /** The variables that it depends on. Only these are differenced. Default all. */
  readonly uses?: readonly ((keyof Values & string) | (string & {}))[];
}

interface Valued<Values, Outcome, Output> extends Uses<Values> {
  readonly value: ModelFunction<Values, Outcome, Output>;
}

interface Terms<Values, Outcome> extends Uses<Values> {
  /** The objective is their sum. If each depends on few variables, differences take few calls. */
  readonly terms: ModelFunction<Values, Outcome, ArrayLike<number>>;
}

interface Squares<Values, Outcome> extends Uses<Values> {
  /** The objective is the sum of their squares. */
  readonly residuals: ModelFunction<Values, Outcome, ArrayLike<number>>;
}

type Objective<Values, Outcome> =
  string | number | ModelFunction<Values, Outcome, number> | Valued<Values, Outcome, number> | Terms<Values, Outcome>;

type MixedConstraint<Values, Outcome> = Constraint | (Valued<Values, Outcome, Numbers> & Demand<Data>);

/** What a model's functions are given: its variables and parameters by name. */
type ValuesOf<Variables, Parameters> = VariableValues<Variables> & {
  -readonly [Name in keyof Parameters]: IsColumn<Parameters[Name]> extends true
    ? number[]
    : ValueOfRank<ParameterRanks<Parameters>[Name]>;
};

/** The parts of a model whose functions are given these values, and this outcome of its simulation. */
interface ModelParts<Values, Outcome> extends Omit<Model, 'minimize' | 'maximize' | 'constraints'>, Spelling {
  /** Runs once for each point. What it returns is the second argument of every function that has no `uses`. */
  readonly simulate?: ((values: Values) => Outcome) | (Uses<Values> & { readonly value: (values: Values) => Outcome });
  /** The objective, to be made least. */
  readonly minimize?: Objective<Values, Outcome> | Squares<Values, Outcome>;
  /** The objective, to be made greatest. */
  readonly maximize?: Objective<Values, Outcome>;
  /** Those in a list are named `0`, `1` and so on. */
  readonly constraints?:
    Readonly<Record<string, MixedConstraint<Values, Outcome>>> | readonly MixedConstraint<Values, Outcome>[];
}

/** Any model, with functions or without. Its constraints are left to a later check, whose messages are clearer. */
export interface AnyModel extends Omit<ModelParts<never, never>, 'simulate' | 'constraints'> {
  readonly simulate?: object;
  readonly constraints?: object;
}

/**
 * A model as an argument, or else one of the `Others`. The compiler reads an argument twice. The first time it skips the
 * functions, which leaves `Whole` as `never`, and finds the `Variables` and `Parameters`. The second time those type the
 * functions, and `Whole` is found. A literal is then checked against types that are no type parameters, since only
 * so are unknown keys refused. A caller's own type parameter passes, because it fits every branch.
 */
export type ModelArgument<Whole, Variables, Parameters, Outcome, Others = never, OthersChecked = never> = ([
  Whole,
] extends [never]
  ? IfModel<Variables, Declarations<Variables, Parameters> | object, Model | Others>
  : Checked<Whole, ModelParts<ValuesOf<Variables, Parameters>, Outcome> | OthersChecked>) &
  Signatures<
    ValuesOf<Variables, Parameters>,
    Outcome,
    [Whole] extends [never] ? IfModel<Variables, unknown, never> : never
  >;

type IfModel<Variables, Then, Else> = [Variables] extends [Model['variables']] ? Then : Else;

interface Declarations<Variables, Parameters> {
  readonly variables: Variables;
  readonly parameters?: Parameters;
}

/**
 * Types the functions unless `Wanted` is `never`, and refuses nothing. It stands outside every conditional type, within
 * which a simulation's outcome would be settled before the simulation has been read.
 */
type Signatures<Values, Outcome, Wanted> = {
  readonly [Key in 'simulate' | 'minimize' | 'maximize' | 'constraints']?:
    (NonNullable<ModelParts<Values, Outcome>[Key]> & Wanted) | NonNullable<unknown>;
};
