import type { StandardForm, Term } from './lagrangian.js';

/** @internal A solution of the scaled problem, whose Q is a box. The polish must change none of its arrays. */
export interface Unpolished {
  readonly form: StandardForm;
  readonly terms: readonly Term[];
  readonly x: Float64Array;
  readonly mu: Float64Array;
  /** G, ∇f + Jᵀμ as a representative in the problem's metric, and the entries of J there. */
  readonly y: Float64Array;
  readonly slope: Float64Array;
  readonly entries: Float64Array;
  /** The derivatives that may be asked for at other points: none, the first, or the second too. */
  readonly order: 0 | 1 | 2;
  /** The steps that the solve took, and whether it did without factorisations. The polish should cost far less. */
  readonly steps: number;
  readonly matrixFree: boolean;
  /** A rewrite has added variables, so that its rows may stand for kinks. */
  readonly lifted: boolean;
}

/** @internal A point with its multipliers. */
export interface Proposal {
  readonly x: Float64Array;
  readonly mu: Float64Array;
}

/** @internal Proposes points on the active set, the best first. Core keeps the first that is no worse. */
export type Polish = (solution: Unpolished) => Iterable<Proposal>;
