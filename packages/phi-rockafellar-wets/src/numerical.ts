import { dot, SpectralGradient, vectors, type BoundPhi, type Cone } from '@alm/core';
import { smooth, weightedNorm } from '@alm/phi-kit';

/** The user's σ: 0 at 0 and positive elsewhere. Except on equalities it must be differentiable. */
export interface Sigma {
  readonly value: (p: Float64Array) => number;
  /** Writes ∇σ(p). Numerical if missing. */
  readonly gradient?: (p: Float64Array, out: Float64Array) => void;
}

const settings = {
  /** Far more than a well-conditioned σ needs. Stopping early leaves an upper bound on Φ. */
  maxSteps: 1000,
  /** The infimum counts as found when the projected gradient is this small beside its terms: just above rounding. */
  tolerance: 1e-13,
  /** A bound on the rounding error of q, relative to its terms. */
  roundingError: 4 * Number.EPSILON,
} as const;

/**
 * Φ = min over s ∈ K of q(s) = −⟨λ, s − y⟩ + c·σ(s − y), by the spectral projected gradient method, and
 * ∇Φ = −∇q at the minimiser. Each point is solved afresh, so Φ does not depend on what was asked before.
 */
export function numerical(cone: Cone, sigma: Sigma): Pick<BoundPhi, 'value' | 'gradient'> {
  const { dimension: n, weights } = cone;
  const [s, p, linear] = vectors(3, n);
  const method = new SpectralGradient(n);
  const sigmaGradient = sigma.gradient ?? differences(sigma.value);

  function solve(y: Float64Array, lambda: Float64Array, c: number): number {
    for (let i = 0; i < n; i++) linear[i] = weights ? weights[i] * lambda[i] : lambda[i];
    cone.project(y, s);
    method.start(
      {
        // It leaves p = s − y behind for the gradient.
        value(slack) {
          for (let i = 0; i < n; i++) p[i] = slack[i] - y[i];
          const cost = c * sigma.value(p);
          return cost === Infinity ? cost : cost - dot(linear, p);
        },
        gradient(_slack, out) {
          sigmaGradient(p, out);
          for (let i = 0; i < n; i++) out[i] = c * out[i] - linear[i];
        },
        project: (slack, out) => cone.project(slack, out),
      },
      s,
    );
    method.length = 1 / c;
    const [lambdaNorm, yNorm] = [weightedNorm(linear), weightedNorm(y)];
    for (let k = 0; k < settings.maxSteps && Number.isFinite(method.value); k++) {
      const scale = lambdaNorm + weightedNorm(method.gradient);
      const negligible = settings.tolerance * method.length * scale + Number.EPSILON * yNorm;
      if (!(weightedNorm(method.projectedStep(method.length)) > negligible)) break;
      if (!method.step(settings.roundingError * scale * (yNorm + weightedNorm(p)))) break;
    }
    return method.value;
  }

  return {
    value: solve,
    gradient(y, lambda, c, out) {
      solve(y, lambda, c);
      for (let i = 0; i < n; i++) out[i] = -method.gradient[i];
    },
  };
}

function differences(value: Sigma['value']): (p: Float64Array, out: Float64Array) => void {
  return (p, out) => {
    for (let i = 0; i < p.length; i++) {
      const entry = p[i];
      out[i] = smooth((t) => ((p[i] = t), value(p))).derivative(entry);
      p[i] = entry;
    }
  };
}
