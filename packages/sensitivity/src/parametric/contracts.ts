import type { Cone, Problem, Rewritten } from '@alm/core';

/** A point, how uncertain each variable is, and which bounds and rows matter. Variables are numbered before rows. */
export interface Vicinity {
  readonly x: Float64Array;
  readonly reach: Float64Array;
  matters(index: number): boolean;
}

/** Where a kink or a jump stands: in the objective (−1), a variable's bound or a row. And a variable within it, or −1. */
export interface Site {
  readonly owner: number;
  readonly variable: number;
}

/** A problem whose kinks are variables and constraints, which come after its own. */
export interface Smooth extends Rewritten {
  /** By added variable: the one for the other side of its kink. At most one of the two is above 0. */
  readonly kinks: ReadonlyMap<number, { readonly partner: number; site(): Site }>;
  /** The nodes of the formulas that were replaced. */
  readonly lifted: ReadonlySet<number>;
}

/** Finds a breakpoint that is crossed if some variables and parameters move. It is `gentle` if only the curvature jumps. */
export type Crossing = (
  variables: (index: number) => boolean,
  parameters: (index: number) => boolean,
) => (Site & { readonly gentle: boolean }) | undefined;

/** What is needed from a problem's formulas. `localFormulas` of `@alm/rewrite-kinks` makes it, and describes each method. */
export interface Formulas {
  readonly hasKinks: boolean;
  readonly parameters: readonly number[];
  readonly rounded: readonly number[];
  smooth(vicinity?: Vicinity): Smooth;
  crossings(vicinity: Vicinity, from: Float64Array, lifted: ReadonlySet<number> | undefined): Crossing;
  withParameters(
    smooth: Problem,
    first: number,
    count: number,
    present: (bound: number) => number,
  ): { functions: Required<Pick<Problem, 'gradient' | 'jacobian' | 'hessianProduct'>>; bounds: number[] };
  withoutFormulas(problem: Problem): Problem;
}

/** What the solver lends to the work. */
export interface Context {
  readonly formulas: Formulas;
  /** The problem with its long sums as variables, if it has any. */
  withoutLongSums(problem: Problem): Rewritten | undefined;
  cone(family: string, size: number): Cone;
  /** Why the work must end now, if it must. */
  interruption(): string | undefined;
}

/** One number for each variable and then each row: its value, and the multiplier of its bounds or its cone. */
export interface PrimalDual {
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
}

/** A change of a problem's data, at a fixed point. Both vectors go by variable and then by row. */
export interface Change {
  /** The change of the Lagrangian's gradient, and then of the rows. */
  readonly terms: Float64Array;
  /** The change of each bound that holds. */
  readonly targets: Float64Array;
}
