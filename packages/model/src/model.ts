import type { Choice, Phi, Problem, Value } from '@alm/core';
import type { FormulaMultiplier, MixedMultipliers } from './types/multipliers.js';
import type { TableInput, VariableValue } from './types/values.js';

/**
 * A number, vector, matrix or array: nested arrays, typed arrays, or an ml-matrix. Text, as the whole or as an entry, is a
 * formula in the tables, the sets and the parameters declared before it.
 */
export type Data = number | string | ArrayLike<number> | readonly Data[] | { to2DArray(): number[][] };

/** The name of a table or a set, what the builder returned for one, or the length of a dimension without labels. */
type Range = string | number | { readonly shape: readonly number[] };

/** A variable. One number as a bound, start, typical size or weight stands for every entry. */
export interface Variable {
  /** Nothing for a number, `n` for a vector, `[rows, columns]` for a matrix, and so on. Text is a formula in the data. */
  readonly size?: number | string | readonly (number | string)[];
  /** In place of `size`: the table or set that it has an entry for each row of, or one for each dimension. */
  readonly over?: Range | readonly Range[];
  /** A symmetric matrix, whose `size` is its order. Only its lower triangle is unknown. */
  readonly symmetric?: boolean;
  readonly lower?: Data;
  readonly upper?: Data;
  /** Default 0. */
  readonly start?: Data;
  /** Its natural size, a positive number. By default scaling finds one from the problem. */
  readonly typical?: Data;
  /** Quadrature weights, if the entries are a function's values. Default 1. */
  readonly weights?: Data;
}

/** What a constraint may have besides its formula. */
export interface ConstraintOptions {
  /** Its own Φ, in place of the solver's. */
  readonly phi?: Choice<Phi>;
  /** Quadrature weights, if it compares a function's values. Its multipliers are then a function's too. */
  readonly weights?: Data;
}

/** A comparison, a chain `a <= b <= c`, or a cone such as `soc(t, u)` or `psd(M)`. */
export type Constraint = string | (ConstraintOptions & { readonly formula: string });

/** A problem stated in formulas. It has either `minimize` or `maximize`. A model file holds the same. */
export interface Model {
  /** The version of the format, which is 1. */
  readonly version?: number;
  /** Named tables, whose columns formulas read as `plants.capacity`. */
  readonly tables?: Readonly<Record<string, TableInput>>;
  /** Named lists of labels. Text is a formula, such as a table's column, whose different values they are. */
  readonly sets?: Readonly<Record<string, string | ArrayLike<string | number | Date>>>;
  /** Named data for the formulas, which a compiled problem can change. */
  readonly parameters?: Readonly<Record<string, Data>>;
  /** The unknowns by name. A flat `x` has them in this order. */
  readonly variables: Readonly<Record<string, Variable>>;
  /** Named sub-expressions. Each is computed once, may be used by those after it, and is reported in a result. */
  readonly define?: Readonly<Record<string, Data>>;
  /** The objective, to be made least. */
  readonly minimize?: string | number;
  /** The objective, to be made greatest. */
  readonly maximize?: string | number;
  /** Those in a list are named `0`, `1` and so on. */
  readonly constraints?: Readonly<Record<string, Constraint>> | readonly Constraint[];
  /** Declares that the problem is convex. This is not checked. */
  readonly convex?: boolean;
}

/** The type of a result's `values` for a model. */
export type ModelValues<M extends Pick<Model, 'variables'>> = {
  -readonly [Name in keyof M['variables']]: VariableValue<M['variables'][Name]>;
};

/** The type of a result's `multipliers` for a model. */
export type ModelMultipliers<M extends Pick<Model, 'variables'>> = M extends Model
  ? 'constraints' extends keyof M
    ? M['constraints'] extends infer Constraints extends Readonly<Record<string, Constraint>>
      ? { -readonly [Name in keyof Constraints]: FormulaMultiplier<Constraints[Name], M> }
      : Record<string, Value>
    : Record<never, Value>
  : MixedMultipliers<M>;

/** A model as a problem with exact sparse derivatives. */
export interface CompiledModel<
  Values = Record<string, Value>,
  Multipliers = Record<string, Value>,
  Parameter extends string = string,
> extends Problem {
  /** Never set. It carries the types of a result's `values` and `multipliers`. */
  readonly types?: { readonly values: Values; readonly multipliers: Multipliers };
  /**
   * Gives parameters new numbers in the same shapes, and returns this problem. Bounds, starts and weights follow.
   * If the values are refused, nothing changes. Call it between solves, not during one.
   */
  setParameters(values: { readonly [Name in Parameter]?: Data }): this;
}

/** How a model is compiled. */
export interface CompileOptions {
  /**
   * The parameters that `setParameters` may change. Default all. The others are compiled in as constants, which is
   * quicker, and their zeros then add nothing to the derivatives' sparsity patterns.
   */
  readonly changeable?: readonly string[];
}
