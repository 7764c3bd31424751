import {
  AlmError,
  readOptions,
  type Axiom,
  type BoundPhi,
  type Cone,
  type OptionRule,
  type Phi,
  type Plugin,
} from '@alm/core';
import { atLeast, axiomsExcept } from '@alm/phi-kit';
import { numerical, type Sigma } from './numerical.js';
import { radial } from './radial.js';

export type { Sigma };

/** The choice of σ. Give at most one. */
export interface RockafellarWetsOptions {
  /** σ = ‖·‖^power/power, with a power of at least 1. The default, 2, gives the same Φ as `hpr`. */
  readonly power?: number;
  /** Your own σ. The infimum is then found by a local method, so it is exact only for a convex σ. */
  readonly sigma?: Sigma | Sigma['value'];
}

const sigmaOption: OptionRule<RockafellarWetsOptions['sigma']> = {
  default: undefined,
  expects: 'a function of a vector, or an object with the functions `value` and optionally `gradient`',
  accepts(given) {
    const { value, gradient = value, ...rest } = (given ?? {}) as Partial<Sigma>;
    const members = typeof value === 'function' && typeof gradient === 'function' && Object.keys(rest).length === 0;
    return typeof given === 'function' || members;
  },
};

/** Rockafellar and Wets' Φ = inf over p ∈ K − y of −⟨λ, p⟩ + c·σ(p) (Example 1), on any cone. */
export function rockafellarWets(options?: RockafellarWetsOptions): Phi {
  const name = 'rockafellar-wets';
  const { power, sigma } = readOptions(name, options, { power: atLeast(undefined, 1), sigma: sigmaOption });
  if (!sigma) return powerOfNorm(name, power ?? 2);
  if (power !== undefined) throw new AlmError('invalid-option', 'give `power` or `sigma`, not both', { path: name });
  const own = typeof sigma === 'function' ? { value: sigma } : sigma;
  // Lemma 2 gives these for every σ.
  const axioms: Axiom[] = ['A1', 'A2', 'A3', 'A4', 'A7', 'A9', 'A9s', 'A10'];
  return {
    name,
    supports: 'any cone',
    bind(cone) {
      const atZero = own.value(new Float64Array(cone.dimension));
      if (atZero !== 0)
        throw new AlmError('invalid-option', `must be 0 at 0, not ${atZero}`, { path: `${name}.sigma` });
      return { ...numerical(cone, own), ...MULTIPLIERS, axioms, toLagrange: copy, fromLagrange: copy };
    },
  };
}

/**
 * The sharp Lagrangian: {@link rockafellarWets} with σ = ‖·‖, which on equalities is ⟨λ, y⟩ + c·‖y‖ (Example 3).
 * It has a kink at K and no Φ₀, and is −∞ where λ is further than c from K*. It takes no options.
 */
export function sharp(options?: Record<string, never>): Phi {
  readOptions('sharp', options, {});
  return powerOfNorm('sharp', 1);
}

const MULTIPLIERS: Pick<BoundPhi, 'admissible' | 'firstMultiplier'> = {
  admissible: 'all',
  firstMultiplier: (out) => void out.fill(0),
};

function copy(from: Float64Array, out: Float64Array): void {
  out.set(from);
}

function powerOfNorm(name: string, p: number): Phi {
  const axioms = p === 2 ? axiomsExcept() : axiomsExcept('A11');
  function bind(cone: Cone): BoundPhi {
    const phi = { ...radial(cone, p), ...MULTIPLIERS, axioms };
    if (p > 1) return { ...phi, slack: p === 2 ? 'quadratic' : undefined, toLagrange: copy, fromLagrange: copy };
    const equalities = cone.interval && cone.interval[0] === cone.interval[1];
    // Remark 4. For K = {0}, (A5) and (A6) speak of no point, and so hold.
    const lacks: Axiom[] = equalities ? ['A11'] : ['A5', 'A6', 'A11'];
    return { ...phi, slack: 'norm', kinked: true, axioms: axiomsExcept(...lacks), lacks };
  }
  return { name, supports: 'any cone', bind };
}

/** Registers `rockafellar-wets` and `sharp`. */
const plugin: Plugin = {
  name: '@alm/phi-rockafellar-wets',
  contract: 1,
  phi: { 'rockafellar-wets': rockafellarWets, sharp },
};
export default plugin;
