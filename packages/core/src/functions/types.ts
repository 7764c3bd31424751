import type { Cone, SimpleSet } from '../contracts/cone.js';
import type { Phi } from '../contracts/phi.js';
import type { Choice } from '../contracts/plugin.js';
import type { Metric } from '../contracts/problem.js';
import type { Value } from '../contracts/result.js';

/** A number, an array or typed array, an array of rows, or an ml-matrix. */
export type Numbers = number | ArrayLike<Numbers> | { to2DArray(): number[][] };

/** A matrix by its entries that may be non-zero. Indices start at 0, and entries at the same place add up. */
export interface SparseEntries<Values> {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  /** The entries, in the order of `rows` and `columns`. */
  readonly values: Values;
}

/** The places of a matrix's entries that may be non-zero. Their values are found by finite differences. */
export interface SparsePattern extends Omit<SparseEntries<never>, 'values'> {
  readonly values?: undefined;
}

/**
 * A function of x with whichever derivatives are known. Every call gets fresh arrays, which it may change or keep.
 * The entries Gᵢ of a matrix are numbered row by row. `w` has one weight for each entry, and is `[1]` if there is one.
 */
export interface Differentiable<Output = Numbers> {
  /** The function itself. Where it is not defined, it gives NaN or an infinity. */
  readonly value: (x: number[]) => Output;
  /** Σ wᵢ∇Gᵢ(x) = Jᵀw, which for a number is its gradient. An array in its place says that a number is linear in x. */
  readonly gradient?: Numbers | ((x: number[], w: number[]) => Numbers);
  /** One row for each entry, and one column for each variable. Constant entries say that the function is linear. */
  readonly jacobian?:
    Numbers | ((x: number[]) => Numbers) | SparseEntries<Numbers | ((x: number[]) => Numbers)> | SparsePattern;
  /** Σ wᵢ∇²Gᵢ(x), which for a number is its Hessian. A sparse one lists the lower triangle only. */
  readonly hessian?:
    ((x: number[], w: number[]) => Numbers) | SparseEntries<(x: number[], w: number[]) => Numbers> | SparsePattern;
  /** Σ wᵢ∇²Gᵢ(x)·v. */
  readonly hessianProduct?: (x: number[], v: number[], w: number[]) => Numbers;
}

/** The objective Σ rₖ(x)², given by its residuals, so that it can be solved as a least-squares problem. */
export interface ResidualObjective extends Pick<Differentiable, 'jacobian'> {
  /** The residuals r(x). Their number must not change. */
  readonly residuals: (x: number[]) => ArrayLike<number>;
  /** The value follows from the residuals. */
  readonly value?: undefined;
}

/** The objective Σ tₖ(x), given by its terms, so that finite differences can move many variables at once. */
export interface TermsObjective extends Pick<Differentiable, 'jacobian'> {
  /** The terms t(x). Their number must not change. */
  readonly terms: (x: number[]) => ArrayLike<number>;
  /** The value follows from the terms. */
  readonly value?: undefined;
  readonly residuals?: undefined;
}

/** A function, and what is asked of its value: `equals`, or `lower` and `upper` (either or both), or `in`. */
export interface FunctionConstraint extends Differentiable {
  /** A bound is one number for all entries, or one for each. */
  readonly equals?: Numbers;
  readonly lower?: Numbers;
  readonly upper?: Numbers;
  /** Quadrature weights, if the entries are a function's values. They go with bounds, not with `in`. */
  readonly weights?: Numbers;
  /** A cone, or the name of a registered family. The value for a cone of matrices is a symmetric matrix. */
  readonly in?: Cone | string;
  /** This constraint's own Φ, in place of the solver's. */
  readonly phi?: Choice<Phi>;
}

/** A problem stated as plain functions. It has either `minimize` or `maximize`. */
export interface FunctionProblem {
  /** The first point, whose length is the number of variables. */
  readonly start: ArrayLike<number>;
  /** Bounds on x: one number for all variables, or one for each. No function is called outside them. */
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** The natural size of the variables: one positive number for all, or one for each. By default scaling finds it. */
  readonly typical?: number | ArrayLike<number>;
  /** A set Q in place of bounds. */
  readonly set?: SimpleSet;
  /** The inner product on the variables, if they stand for a function. */
  readonly metric?: Omit<Metric, 'weights'> & { readonly weights?: ArrayLike<number> };
  /** Declares the problem convex. */
  readonly convex?: boolean;
  /** The objective, to be made least. */
  readonly minimize?: ((x: number[]) => number) | Differentiable<number> | ResidualObjective | TermsObjective;
  /** The objective, to be made greatest. */
  readonly maximize?: ((x: number[]) => number) | Differentiable<number> | TermsObjective;
  /** By name, or a list, whose constraints are named by their positions. */
  readonly constraints?: Readonly<Record<string, FunctionConstraint>> | readonly FunctionConstraint[];
}

type MultiplierOf<Constraint> = Constraint extends { value: (x: never) => infer Output }
  ? Output extends number
    ? number
    : Output extends ArrayLike<number>
      ? number[]
      : Output extends ArrayLike<ArrayLike<number>>
        ? number[][]
        : Value
  : Value;

/** The multipliers of a problem's result: one for each constraint, shaped like its value. */
export type FunctionMultipliers<Spec extends FunctionProblem> = Spec extends { constraints: infer Constraints }
  ? Constraints extends readonly (infer Constraint)[]
    ? Record<number, MultiplierOf<Constraint>>
    : { -readonly [Name in keyof Constraints]: MultiplierOf<Constraints[Name]> }
  : Record<string, Value>;
