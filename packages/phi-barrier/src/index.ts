import { readOptions, type Axiom, type Plugin } from '@alm/core';
import {
  atLeast,
  axiomsExcept,
  functionOption,
  lowner,
  positivePart,
  type ScalarFunction,
  type SeparablePhi,
} from '@alm/phi-kit';

/** Options of {@link frisch} and {@link carroll}. */
export interface BarrierOptions {
  /** Your own ψ: increasing, with ψ(0) = 0 and ψ′(0) > 0, and tending to +∞ at its `limit`, which is 1 unless given. */
  readonly psi?: ScalarFunction;
  /** Continue ψ as a quadratic beyond this argument below 1, so that Φ is finite everywhere. Off by default. */
  readonly extrapolate?: number;
}

/**
 * The modified Frisch function Φ = ⟨λ, Ψ(c·y)⟩/c with ψ(t) = −ln(1 − t), on inequalities (Example 12), second-order
 * cones (Example 15) and semidefinite cones (Example 17). It is +∞ from c·y = 1 on.
 */
export function frisch(options?: BarrierOptions): SeparablePhi {
  const psi: ScalarFunction = {
    value: (t) => -Math.log1p(-t),
    derivative: (t) => 1 / (1 - t),
    secondDerivative: (t) => 1 / ((1 - t) * (1 - t)),
    enclose: (m, t) => m.sum([m.unary('log', m.sum([t], [-1], 1))], [-1]),
  };
  // ψ is not bounded below, so only the restricted forms of (A13) and (A14) hold.
  return barrier('frisch', options, psi, ['A13', 'A14']);
}

/** The modified Carroll function: as {@link frisch}, with ψ(t) = 1/(1 − t) − 1. */
export function carroll(options?: BarrierOptions): SeparablePhi {
  const psi: ScalarFunction = {
    value: (t) => t / (1 - t),
    derivative: (t) => 1 / ((1 - t) * (1 - t)),
    secondDerivative: (t) => 2 / ((1 - t) * (1 - t) * (1 - t)),
    enclose: (m, t) => m.sum([m.power(positivePart(m, m.sum([t], [-1], 1)), -1)], [1], -1),
  };
  return barrier('carroll', options, psi, []);
}

function barrier(
  name: string,
  options: BarrierOptions | undefined,
  usual: ScalarFunction,
  failing: Axiom[],
): SeparablePhi {
  const { psi: own, extrapolate } = readOptions(name, options, {
    psi: functionOption,
    extrapolate: atLeast(undefined, 0),
  });
  const given = own ?? usual;
  const psi = typeof given === 'function' ? { value: given } : given;
  // The user's ψ may be neither convex nor bounded below. Without the wall, λ = 0 refutes (A12).
  const unclaimed: Axiom[] = own ? ['A7', 'A8', 'A13r', 'A14r'] : failing;
  const withoutWall: Axiom[] = extrapolate === undefined ? [] : ['A12'];
  return lowner({
    name,
    psi: { ...psi, limit: psi.limit ?? 1 },
    extrapolate,
    axioms: axiomsExcept('A9s', ...unclaimed, ...withoutWall),
    lacks: own ? withoutWall : ['A9s', ...unclaimed, ...withoutWall],
    operatorConvex: !own,
  });
}

/** Registers `frisch` and `carroll`. */
const plugin: Plugin = { name: '@alm/phi-barrier', contract: 1, phi: { frisch, carroll } };
export default plugin;
