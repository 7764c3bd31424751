import { vectors, type BoundPhi, type Lagrangian, type Term } from '@alm/core';
import { bundleProximal } from './bundle.js';
import { normProximal } from './norm.js';
import { innerProduct, type Proximal, type ProximalFamily } from './proximal.js';
import { radialProximal } from './radial.js';

/** A differentiable replacement for one term. Its arguments λ and c are the shift μ and the penalty t. */
interface Envelope extends BoundPhi {
  /** Sets the λ and c of the Φ that it stands for. */
  setParameters(lambda: Float64Array, c: number): void;
}

/** ℒ with an envelope in place of each kinked term. */
export interface Smoothed extends Lagrangian {
  setParameters(lambda: Float64Array, c: number): void;
}

const SMOOTH = { admissible: 'all', axioms: [], firstMultiplier: (out: Float64Array) => void out.fill(0) } as const;

function proximalOf(term: Term): ProximalFamily {
  if (term.phi.slack === 'norm') return normProximal(term.cone);
  return term.phi.multiplierFree ? radialProximal(term, bundleProximal(term)) : bundleProximal(term);
}

/**
 * The shifted Moreau envelope: the least Φ(u) + ⟨μ, y − u⟩ + t/2·‖y − u‖² over u. It equals
 * ⟨ν, y⟩ − Φ*(ν) − ‖ν − μ‖²/2t, and its gradient is ν = μ + t·(y − u). The shift comes as a gradient, with weights.
 */
function envelope(term: Term): Envelope {
  const { cone } = term;
  const { weights, dimension } = cone;
  const family = proximalOf(term);
  const [z, nu, change] = vectors(3, dimension);
  let proximal: Proximal;
  let conjugate = 0;
  let lastT = NaN;

  function step(y: Float64Array, mu: Float64Array, t: number): void {
    for (let i = 0; i < dimension; i++) {
      const entry = y[i] + mu[i] / (t * (weights?.[i] ?? 1));
      if (entry !== z[i]) lastT = NaN;
      z[i] = entry;
    }
    if (t !== lastT) conjugate = proximal(z, t, nu);
    lastT = t;
  }

  return {
    ...SMOOTH,
    setParameters(lambda, c) {
      proximal = family(lambda, c);
      lastT = NaN;
    },
    value(y, mu, t) {
      step(y, mu, t);
      for (let i = 0; i < dimension; i++) change[i] = nu[i] - mu[i] / (weights?.[i] ?? 1);
      return innerProduct(cone, nu, y) - conjugate - innerProduct(cone, change, change) / (2 * t);
    },
    gradient(y, mu, t, out) {
      step(y, mu, t);
      for (let i = 0; i < dimension; i++) out[i] = nu[i] * (weights?.[i] ?? 1);
    },
  };
}

/** A term without kinks is left as it is. */
function unchanged({ phi }: Term): Envelope {
  let lambda: Float64Array;
  let c: number;
  return {
    ...SMOOTH,
    setParameters: (...parameters) => void ([lambda, c] = parameters),
    value: (y) => phi.value(y, lambda, c),
    gradient: (y, _mu, _t, out) => phi.gradient(y, lambda, c, out),
  };
}

/** The smooth ℒ that is handed to another inner solver. */
export function smooth({ problem, cone, terms: given }: Lagrangian): Smoothed {
  const terms = given.map((term) => ({ ...term, phi: term.phi.kinked ? envelope(term) : unchanged(term) }));
  const [rows, nu] = vectors(2, problem.rows);
  const part = (whole: Float64Array, { start, end }: Term): Float64Array => whole.subarray(start, end);

  const phi: Lagrangian['phi'] = (y, mu, t) =>
    terms.reduce((sum, term) => sum + term.phi.value(part(y, term), part(mu, term), t), 0);
  const phiGradient: Lagrangian['phiGradient'] = (y, mu, t, out) => {
    for (const term of terms) term.phi.gradient(part(y, term), part(mu, term), t, part(out, term));
  };
  return {
    problem,
    cone,
    terms,
    phi,
    phiGradient,
    setParameters: (lambda, c) => terms.forEach((term) => term.phi.setParameters(part(lambda, term), c)),
    value(x, mu, t) {
      const f = problem.evaluate(x, rows);
      return Number.isFinite(f) && rows.every(Number.isFinite) ? f + phi(rows, mu, t) : Infinity;
    },
    gradient(x, mu, t, out) {
      problem.evaluate(x, rows);
      phiGradient(rows, mu, t, nu);
      problem.gradient(x, 1, nu, out);
    },
    fromLagrange: (mu, out) => out.set(mu),
    admit: () => undefined,
  };
}
