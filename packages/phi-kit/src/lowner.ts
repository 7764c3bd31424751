import type { Axiom, BoundPhi } from '@alm/core';
import { finiteProduct, times } from './arithmetic.js';
import { over } from './formulas.js';
import { checkOrigin } from './options.js';
import { smooth, type ScalarFunction, type SmoothFunction } from './scalar-function.js';
import { separable, type SeparablePhi } from './separable.js';
import { spectralLift } from './spectral-lift.js';

/** A Φ of the form λ·ψ(c·y)/c. */
export interface LownerDefinition {
  readonly name: string;
  /** Increasing, with ψ(0) = 0 and ψ′(0) > 0. A barrier gives its `limit`. */
  readonly psi: ScalarFunction;
  /** Continue ψ as a quadratic beyond this argument. It removes overflow and the limit, but changes Φ. */
  readonly extrapolate?: number;
  /** The λ to begin with, as a multiple of the identity. By default 1/ψ′(0). */
  readonly firstMultiplier?: number;
  /** The axioms claimed on inequalities. None by default. */
  readonly axioms?: readonly Axiom[];
  /** Axioms that are known to fail. One in neither list counts as not checked. */
  readonly lacks?: readonly Axiom[];
  /** Ψ is monotone and convex as a function of matrices. Without that, (A8) is claimed on inequalities only. */
  readonly operatorConvex?: boolean;
}

/**
 * Φ = ⟨λ, Ψ(c·y)⟩/c with Löwner's operator Ψ of ψ (Examples 8, 12, 15 and 17), on inequalities and on every cone with a
 * spectral decomposition. Λ = K* and Φ₀(λ) = ψ′(0)·λ.
 */
export function lowner(definition: LownerDefinition): SeparablePhi {
  const { name, psi: given, extrapolate, axioms = [], lacks, operatorConvex } = definition;
  const exact = smooth(given);
  checkOrigin(`${name}.psi`, exact, 'rising');
  const slope = exact.derivative(0);
  const first = definition.firstMultiplier ?? 1 / slope;
  const { enclose } = exact;
  const entrywise = separable({
    name,
    value: (y, lambda, c) => times(lambda, exact.value(finiteProduct(c, y))) / c,
    derivative: (y, lambda, c) => times(lambda, exact.derivative(finiteProduct(c, y))),
    secondDerivative: (y, lambda, c) => c * times(lambda, exact.secondDerivative(finiteProduct(c, y))),
    enclose: enclose && ((m, y, lambda, c) => over(m, m.sum([enclose(m, m.sum([y], [c]))], [lambda]), c)),
    toLagrange: (lambda) => slope * lambda,
    fromLagrange: (mu) => mu / slope,
    interior: true,
    firstMultiplier: first,
    limit: exact.limit,
    extrapolate,
    axioms,
    lacks,
  });
  const psi = extrapolate === undefined ? exact : atUnit(entrywise);
  const spectralAxioms = operatorConvex && psi === exact ? axioms : axioms.filter((axiom) => axiom !== 'A8');
  return {
    ...entrywise,
    supports: 'inequalities, second-order and semidefinite cones',
    bind(cone): BoundPhi | undefined {
      const { spectral } = cone;
      if (cone.interval || !spectral) return entrywise.bind(cone);
      return {
        ...spectralLift(psi, spectral),
        admissible: 'polar',
        interior: true,
        axioms: spectralAxioms,
        lacks,
        firstMultiplier(out) {
          spectral.identity(out);
          scale(out, first, out);
        },
        toLagrange: (lambda, out) => scale(lambda, slope, out),
        fromLagrange: (mu, out) => scale(mu, 1 / slope, out),
      };
    },
  };
}

/** ψ(t) = Φ(t, 1, 1). */
function atUnit({ scalar }: SeparablePhi): SmoothFunction {
  return smooth({
    value: (t) => scalar.value(t, 1, 1),
    derivative: (t) => scalar.derivative(t, 1, 1),
    secondDerivative: (t) => scalar.secondDerivative(t, 1, 1),
  });
}

function scale(v: Float64Array, factor: number, out: Float64Array): void {
  for (let i = 0; i < v.length; i++) out[i] = factor * v[i];
}
