import type { Problem, Result } from '@alm/core';
import { builtins, duality, type Analysis, type DualityOptions, type Figure } from '@alm/solver';
import type { Setup } from '../setup.js';
import { reachesOf } from '../slider-reach.js';
import { testedPhi } from './axioms.js';
import { lagrangianFor, problemOf } from './compose.js';
import { optimalLambda } from './multipliers.js';
import { spaced } from './numbers.js';

export interface DualInput {
  readonly setup: Setup;
  readonly lambda: number[];
  readonly c: number;
  /** The row whose λ and p vary. */
  readonly row: number;
  /** The run's first λ, and its result if that is a solution. The range of λ holds both. */
  readonly firstLambda?: number[];
  readonly solution?: Pick<Result, 'x' | 'multipliers'>;
}

export type Curve = [at: number, figure: Figure][];

export interface DualCurves {
  /** The row that they are for. */
  readonly row: number;
  readonly byPenalty: Curve;
  readonly byMultiplier: Curve;
  readonly byPerturbation: Curve;
  /** λ at the solution. */
  readonly optimal?: number[];
}

export interface DualAnalysis extends Analysis {
  /** A typed Φ is in use, whose axioms are tested and not proved. */
  readonly typed: boolean;
  readonly warnings: readonly string[];
}

const POINTS = 13;
/** Seconds for one point and for the analysis. A search that is cut short leaves a wider interval, or an estimate. */
const [POINT_SECONDS, ANALYSIS_SECONDS] = [0.5, 6];
/** Finer than a plot can show. */
const TOLERANCE = 1e-4;
/** A smaller p is lost in the solver's errors. */
const LEAST_SHIFT = 1e-7;

/** Θ against c and one entry of λ, and β against one entry of p, point by point. */
export function dualCurves(input: DualInput, tell: (sofar: DualCurves) => void): DualCurves {
  const { setup, lambda, c, row, firstLambda = lambda, solution } = input;
  const problem = problemOf(setup);
  const lagrangian = lagrangianFor(setup, problem);
  const dual = duality(problem, { ...partsOf(setup), timeLimit: POINT_SECONDS, tolerance: TOLERANCE });
  const admitted = (given: number[]): number[] => {
    const inside = lagrangian.fromRows(given, 'λ');
    lagrangian.admit(inside);
    return lagrangian.toRows(inside);
  };
  const base = admitted(lambda);
  const optimal = solution && optimalLambda(lagrangian, solution.multipliers);
  const reach = reachesOf(firstLambda, optimal)[row];
  // Projection on the polar of a cone moves the other rows too, and the curve would then be no section of Θ.
  const section = spaced(-reach, reach, 2 * POINTS - 1).filter((entry) => {
    const wanted = base.with(row, entry);
    return admitted(wanted).every((got, i) => Math.abs(got - wanted[i]) <= TOLERANCE * reach);
  });
  const entries = section.length > POINTS ? section.filter((_, k) => k % 2 === 0) : section;
  if (entries.length === 0) entries.push(base[row]);
  const shift = solution && optimal ? rangeOfShift(problem, solution.x, optimal, row) : 1;
  const curves: DualCurves = { row, optimal, byPenalty: [], byMultiplier: [], byPerturbation: [] };
  for (const [k, t] of spaced(-1, 1, POINTS).entries()) {
    const penalty = c * 10 ** (1.2 * t + 0.4);
    curves.byPenalty.push([penalty, dual.dualFunction(base, penalty)]);
    if (k < entries.length) {
      const moved = admitted(base.with(row, entries[k]));
      curves.byMultiplier.push([moved[row], dual.dualFunction(moved, c)]);
    }
    curves.byPerturbation.push([t * shift, dual.optimalValue(base.map((_, i) => (i === row ? t * shift : 0)))]);
    tell(curves);
  }
  return curves;
}

/**
 * How far p goes, as a power of ten in the row's own units. It is the row's change from the start to the solution, or
 * the p that would change f* by its own size if that is less.
 */
function rangeOfShift(problem: Problem, solution: number[], optimal: number[], row: number): number {
  const [before, after] = [problem.start, Float64Array.from(solution)].map((x) => {
    const rows = new Float64Array(optimal.length);
    return { objective: problem.evaluate(x, rows), value: rows[row] };
  });
  const [change, telling] = [after.value - before.value, after.objective / optimal[row]].map(Math.abs);
  const size = change > LEAST_SHIFT && change < Infinity ? change : 1;
  return 10 ** Math.round(Math.log10(telling > LEAST_SHIFT ? Math.min(size, telling) : size));
}

/** f*, Θ*, the gap, and what they mean. */
export function analysis(setup: Setup): DualAnalysis {
  const problem = problemOf(setup);
  const { terms, warnings } = lagrangianFor(setup, problem);
  const typed = terms.some(({ family }) => family === 'typed');
  const found = duality(problem, { ...partsOf(setup), timeLimit: ANALYSIS_SECONDS }).analyze();
  const findings = found.findings.map((finding) =>
    typed && finding.code === 'missing-axiom' ? { ...finding, advice: 'Try a Φ shows why.' } : finding,
  );
  return { ...found, findings, typed, warnings };
}

/** Here a typed Φ claims the axioms that it passes, since the theorems rest on them. */
function partsOf(setup: Setup): Pick<DualityOptions, 'phi' | 'registry'> {
  const registry = builtins().use({ name: 'playground', contract: 1, phi: { typed: () => testedPhi(setup) } });
  return { phi: setup.phi || undefined, registry };
}
