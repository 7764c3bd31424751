// The optimality conditions of the standard form, worked out afresh from a factor R and multipliers y. X = RRᵀ is
// semidefinite whatever R is. That the slack S = C + Σ yₖAₖ is so too remains to be shown.
import type { Factor } from '../contracts/semidefinite.js';
import { dot } from '../vectors.js';
import type { ScaledProgram } from './scaled.js';
import { packedProduct, type StandardProgram, type StandardSolution } from './standard.js';
import { rounding } from './tuning.js';

/** A scaled solution with its figures. */
export interface Measured extends StandardSolution {
  /** ⟨Aₖ, X⟩ − bₖ. */
  readonly rows: Float64Array;
  /** The largest of them beside its terms: in the scaled units, and in the problem's own. */
  readonly scaledResidual: number;
  readonly statedResidual: number;
  /** The largest in the problem's own units: as it is, and less what rounding explains. */
  readonly violation: number;
  readonly excess: number;
  /** ⟨C, X⟩, −bᵀy, ⟨S, X⟩ and the trace of X. */
  readonly primal: number;
  readonly dual: number;
  readonly product: number;
  readonly trace: number;
  /** How much the objective varies about this solution: the sum of the sizes of the terms, in ⟨C, X⟩ or in bᵀy. */
  readonly variation: number;
}

export function measure(
  { pattern, matrices, rowUnits }: ScaledProgram,
  factor: Factor,
  multipliers: Float64Array,
): Measured {
  const { a, b, q } = matrices;
  const entries = new Float64Array(q.length);
  let [trace, primalTerms, dualTerms] = [0, 0, 0];
  for (let e = 0; e < q.length; e++) {
    entries[e] = packedProduct(factor, pattern.rows[e], pattern.columns[e]);
    if (pattern.rows[e] === pattern.columns[e]) trace += entries[e];
    primalTerms += Math.abs(q[e] * entries[e]);
  }
  const [rows, slack] = [b.slice(), q.slice()];
  let [scaledResidual, statedResidual, violation, excess] = [0, 0, 0, 0];
  for (let i = 0; i < b.length; i++) {
    let size = Math.abs(b[i]);
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      const term = a.values[k] * entries[a.columns[k]];
      rows[i] += term;
      size = Math.max(size, Math.abs(term));
      slack[a.columns[k]] += multipliers[i] * a.values[k];
    }
    scaledResidual = Math.max(scaledResidual, Math.abs(rows[i]) / Math.max(size, 1));
    statedResidual = Math.max(statedResidual, Math.abs(rows[i]) / Math.max(size, 1 / rowUnits[i]));
    violation = Math.max(violation, Math.abs(rows[i]) * rowUnits[i]);
    excess = Math.max(excess, (Math.abs(rows[i]) - rounding * Math.max(size, 1)) * rowUnits[i]);
    dualTerms += Math.abs(b[i] * multipliers[i]);
  }
  const figures = { primal: dot(q, entries), dual: dot(b, multipliers), product: dot(slack, entries), trace };
  const residuals = { rows, scaledResidual, statedResidual, violation, excess };
  return { factor, entries, multipliers, slack, ...residuals, ...figures, variation: Math.max(primalTerms, dualTerms) };
}

/** The multipliers with which S is greater by `shift` along the diagonal, in the rows whose trace is fixed. */
export function shifted(
  { traces, matrices: { a } }: ScaledProgram,
  multipliers: Float64Array,
  shift: number,
): Float64Array {
  const out = multipliers.slice();
  for (const i of traces) if (i >= 0) out[i] = multipliers[i] + shift / a.values[a.rowStart[i]];
  return out;
}

/**
 * The most that an eigenvalue of −1 in the scaled S means in the problem's own units, beside the constant terms of its
 * matrix where they exceed 1: in any row, and in a row whose trace is not fixed.
 */
export function slackUnits(
  { rows, costs, owners, orders }: StandardProgram,
  { traces, factorUnits, objectiveUnit }: ScaledProgram,
): { any: number; unfixed: number } {
  const sizes = orders.map(() => 1);
  costs.forEach(
    (cost, e) => (sizes[owners[rows[e]]] = Math.max(sizes[owners[rows[e]]], Math.SQRT1_2 * Math.abs(cost))),
  );
  let [any, unfixed] = [0, 0];
  factorUnits.forEach((unit, row) => {
    const stated = objectiveUnit / unit ** 2 / sizes[owners[row]];
    any = Math.max(any, stated);
    if (traces[row] < 0) unfixed = Math.max(unfixed, stated);
  });
  return { any, unfixed };
}
