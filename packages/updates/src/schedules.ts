import { defaultSchedule, option, readOptions, type Schedule } from '@alm/core';
import { DECAYING } from './settings.js';

/** The schedule that a solver has when given none: εₙ falls superlinearly, as far as the violation keeps up. */
export function tightening(options?: Record<string, never>): Schedule {
  readOptions('tightening', options, {});
  return defaultSchedule;
}

/** Options of {@link decaying}. */
export interface DecayingOptions {
  /** ε₀. Default: the inner solver's choice. */
  first?: number;
  /** The factor on ε at each iteration. Default 0.1. */
  factor?: number;
  /** The ε* at which it stays. Default: far below what the run's tolerance needs. */
  floor?: number;
}

/** εₙ₊₁ = max(factor·εₙ, floor), whatever the iterates do. */
export function decaying(options?: DecayingOptions): Schedule {
  const { first, factor, floor } = readOptions('decaying', options, {
    first: option.number(undefined, 0, Number.MAX_VALUE),
    factor: option.number(0.1, 0, 1 - Number.EPSILON),
    floor: option.number(undefined, 0, Number.MAX_VALUE),
  });
  return {
    name: 'decaying',
    guarantees: [],
    first,
    open: () => (step) => Math.max(factor * step.epsilon, floor ?? DECAYING.floor * step.target),
  };
}

/** εₙ = `epsilon` (default 1e-8) for every n: the paper's unavoidable error ε* > 0. */
export function constant(options?: { epsilon?: number }): Schedule {
  const { epsilon } = readOptions('constant', options, { epsilon: option.number(1e-8, 0, Number.MAX_VALUE) });
  return { name: 'constant', guarantees: [], first: epsilon, open: () => () => epsilon };
}
