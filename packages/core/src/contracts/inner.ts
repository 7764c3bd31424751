import type { Lagrangian } from './lagrangian.js';
import type { Factor } from './semidefinite.js';

/** A method for Step 1: minimise ℒ(·, λ, c) over Q. */
export interface InnerSolver {
  /** What messages call it. */
  readonly name: string;
  /** It suits one kind of problem only, so after it has failed the next solver in the list gets a turn. */
  readonly specialised?: boolean;
  /** @internal The same for a solver that is specialised only for some constraints, or after so many earlier `failures`. */
  specialisedFor?(terms: Lagrangian['terms'], failures: number): boolean;
  /** @internal Whether it ends with a solve on the active set for such constraints, which leaves a polish nothing to do. */
  triesActiveSet?(terms: Lagrangian['terms']): boolean;
  /** It proves bounds over all of Q, which added variables would enlarge, so by default no rewrite runs before it. */
  readonly global?: boolean;
  /** It forms no Hessian, so a dense one costs it nothing. */
  readonly matrixFree?: boolean;
  /**
   * Set if it minimises over a Q of semidefinite matrices by their factors. Core asks, with the order of a linear
   * problem's largest matrix, whether to restate the problem so for it.
   */
  factored?(order: number): boolean;
  /** Why it cannot minimise this ℒ, as words that follow its name ("needs Q to be a box"), or undefined if it can. */
  refuses?(lagrangian: Lagrangian): string | undefined;
  /**
   * For a solver that keeps slacks in place of evaluating Φ. It gives the variant that minimises ℒ itself, which the option
   * `textbook` runs, or undefined if there is none.
   */
  withoutSlacks?(): InnerSolver | undefined;
  /** Begins a run. Workspaces, and whatever is kept between outer iterations, belong to the session. */
  open(lagrangian: Lagrangian, context: InnerContext): InnerSession;
}

/** What a session is told about its run. */
export interface InnerContext {
  /** The first point: in Q, with finite f, G and gradients. */
  readonly start: Float64Array;
  /** Lagrange multipliers that go with `start`, if it is believed to be near a solution. */
  readonly warm?: Float64Array;
  /**
   * @internal The same map for each warm solve of one problem, in which a solver may keep what speeds up the next, under a key of
   * its own. The problem's data and units may have changed in between, so whatever is taken from it is only a guess.
   */
  readonly kept?: Map<unknown, unknown>;
  /** @internal The unit of each variable, in the problem's own. With `objectiveScale`, it converts what was kept in other units. */
  readonly units?: Float64Array;
  /** @internal Each row is this multiple of the problem's own. */
  readonly rowScales?: Float64Array;
  /** The relative accuracy at which the whole run ends. */
  readonly tolerance: number;
  /** Whether time is up or the run was cancelled. Only a solver that cannot yield needs to ask. */
  interrupted(): boolean;
}

/** One subproblem. */
export interface Subproblem {
  /** The point to start from. The solver overwrites it, and at each yield it holds the current point, which is in Q. */
  readonly x: Float64Array;
  readonly lambda: Float64Array;
  readonly c: number;
  /**
   * εₙ. A local solver reads it as a bound on the projected gradient of ℒ, or on the residuals of the slack form if it
   * keeps slacks. A global one reads it as a bound on how far ℒ is above its least value.
   */
  readonly epsilon: number;
}

/** A subproblem that has ended, with what the loop has found at its last point. */
export interface Finished extends Subproblem {
  readonly outcome: InnerOutcome;
  /** An ε that is small enough for the run's tolerance. */
  readonly target: number;
  /** The largest entry of G − P_K(G) in size. */
  readonly violation: number;
  /** x meets the constraints well within that tolerance. */
  readonly feasible: boolean;
}

/** An inner solver at work on one problem. */
export interface InnerSession {
  /**
   * Solves one subproblem, and yields after each step. The loop counts the steps, and may abandon the generator at any
   * yield to keep a limit. A trial point where ℒ is NaN or +∞ means "step back".
   */
  minimize(subproblem: Subproblem): Generator<void, InnerOutcome, void>;
  /** The c that suits this solver at first. The user's choice comes before it. */
  readonly firstPenalty?: number;
  /** The ε that suits it at first. The schedule's choice comes before it. */
  readonly firstTolerance?: number;
  /** The cₙ₊₁ that suits it, or +∞ to end the attempt. The default solver takes it, unless the user has chosen a rule. */
  nextPenalty?(finished: Finished): number;
  /** Likewise εₙ₊₁. */
  nextTolerance?(finished: Finished): number;
  /**
   * Its own estimate of the Lagrange multipliers at the current point, kept up to date, to be used in place of ∇ᵧΦ.
   * What it holds when the session opens is the guess from which λ₀ is taken.
   */
  readonly multipliers?: Float64Array;
  /** A direction along which it believes that f falls for ever within the constraints. The loop checks it. */
  readonly ray?: Float64Array;
  /** Where Q holds semidefinite matrices: R with X = RRᵀ, kept up to date. Core works out x from it. */
  readonly factor?: Factor;
  /** With `factor`: an estimate of the least eigenvalue of ∇ₓℒ as a matrix. Core proves its own bound. */
  readonly leastEigenvalue?: number;
  /** A rigorous lower bound on the current subproblem's minimum, kept up to date. */
  readonly lowerBound?: number;
  /**
   * With `lowerBound`: a rigorous upper bound on the least f within the constraints, from a point that is proved to meet
   * them exactly, or +∞. Without it, only an iterate with no violation at all gives one.
   */
  readonly upperBound?: number;
  /** The objective of its dual point, kept up to date, if it has one. `optimal` waits until f is close to it. */
  readonly dualObjective?: number;
  /**
   * Asked when the current point passes the first-order test. It writes the step from there to the minimiser of its
   * quadratic model, and returns the decrease that the model predicts. If the point is then not accepted, the next
   * subproblem should take a step whatever ε is. Without an answer, the loop finds the step by conjugate gradients.
   */
  newtonStep?(out: Float64Array): number | undefined;
  /**
   * Asked when the current point passes the first-order test. Returning true withholds `optimal`: the solver sees
   * negative curvature or predicts a large decrease, and will act on it in the next subproblem.
   */
  doubts?(): boolean;
  /** Called once when the run ends, however it ends. */
  close?(): void;
}

/**
 * How a subproblem ended: at accuracy ε, at the solver's own limit on steps, with no further progress to be made, or
 * with ℒ falling without bound (x is then the last point on the way).
 */
export type InnerOutcome = 'converged' | 'limit' | 'stalled' | 'unbounded';
