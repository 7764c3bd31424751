/** Options of {@link newton}. */
export interface NewtonOptions {
  /** `exact` (the default) falls back on `quasi-newton` if the problem has no second derivatives. */
  hessian?: 'exact' | 'quasi-newton';
  /** The most steps in one subproblem. Default 10,000, though a hard one is handed back sooner at first. */
  maxSteps?: number;
  /** With `false` it evaluates Φ on every row and minimises ℒ itself, from a small c. Default true. */
  slacks?: boolean;
}
