import { option, readOptions, type Axiom, type BoundPhi, type Cone, type Phi, type Plugin } from '@alm/core';
import { axiomsExcept, distanceCurvature, positivePart, times, weightedNorm } from '@alm/phi-kit';

/** Options of {@link penalty}. */
export interface PenaltyOptions {
  /**
   * The exponent α > 0. The default, 2, is the one with bounded curvature that does not vanish at K, so every smooth
   * inner solver can use it; the violation then falls as 1/c. With 1 a finite c is exact, but Φ has a kink at K.
   */
  readonly alpha?: number;
}

/** The penalty function Φ = c·dist(y, K)^α (§3.7), on any cone. It ignores λ. */
export function penalty(options?: PenaltyOptions): Phi {
  const { alpha } = readOptions('penalty', options, { alpha: option.number(2, 0, Number.MAX_VALUE) });
  const failing: Axiom[] = alpha < 1 ? ['A3', 'A11', 'A8'] : ['A3', 'A11'];
  // For K = {0}, (A5) and (A6) speak of no point.
  const lacksOn = ({ interval }: Cone): Axiom[] =>
    interval && interval[0] === interval[1] ? failing : [...failing, 'A5', 'A6'];
  return {
    name: 'penalty',
    supports: 'any cone',
    bind: (cone) => bind(cone, alpha, lacksOn(cone)),
  };
}

/** With d = dist(y, K) and the unit normal n: ∇Φ = c·α·d^{α−1}·n and ∇²Φ = c·α·d^{α−2}·(I − Π′(y) + (α − 2)·nnᵀ). */
function bind(cone: Cone, alpha: number, lacks: Axiom[]): BoundPhi {
  const { dimension: n, weights, interval } = cone;
  const residual = new Float64Array(n);

  function distance(y: Float64Array): number {
    cone.project(y, residual);
    for (let i = 0; i < n; i++) residual[i] = y[i] - residual[i];
    return weightedNorm(residual, weights);
  }

  /** Writes `length` times the gradient of the distance, which has just been found to be `d`. */
  function normal(d: number, length: number, out: Float64Array): void {
    for (let i = 0; i < n; i++) out[i] = d === 0 ? 0 : times(length, ((weights ? weights[i] : 1) * residual[i]) / d);
  }

  const bend = (d: number, c: number): number =>
    d === 0 ? 0 : Math.min(c * alpha * d ** (alpha - 2), Number.MAX_VALUE);
  function main(y: Float64Array, _lambda: Float64Array, c: number, z: Float64Array): number {
    z.set(y);
    return alpha === 2 ? 2 * c : bend(distance(y), c);
  }
  function rankOne(y: Float64Array, _lambda: Float64Array, c: number, v: Float64Array): number {
    const d = distance(y);
    normal(d, 1, v);
    return (alpha - 2) * bend(d, c);
  }

  return {
    value: (y, _lambda, c) => c * distance(y) ** alpha,
    gradient(y, _lambda, c, out) {
      const d = distance(y);
      normal(d, c * alpha * d ** (alpha - 1), out);
    },
    curvature: alpha > 1 ? distanceCurvature(cone, main, alpha === 2 ? undefined : rankOne) : undefined,
    enclose:
      interval &&
      ((m, y, _lambda, c) => {
        const signs = [-1, 1].filter((_, end) => interval[end] === 0);
        const excess = y.map((entry) =>
          signs.length === 2 ? entry : positivePart(m, m.sum([entry], [signs[0] ?? 0])),
        );
        return m.sum(
          [
            m.power(
              m.sum(
                excess.map((entry) => m.unary('square', entry)),
                weights,
              ),
              alpha / 2,
            ),
          ],
          [c],
        );
      }),
    kinked: alpha <= 1,
    multiplierFree: true,
    admissible: 'all',
    axioms: axiomsExcept(...lacks),
    lacks,
    firstMultiplier: (out) => void out.fill(0),
  };
}

/** Registers `penalty`. */
const plugin: Plugin = { name: '@alm/phi-penalty', contract: 1, phi: { penalty } };
export default plugin;
