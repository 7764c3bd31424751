import type { StandardForm } from '../contracts/lagrangian.js';
import type { Layout } from '../form/layout.js';
import type { ArrangedForm } from './rows.js';
import { compose, type Transform } from './transform.js';
import { changeUnits, type Scales } from './units.js';

/** The whole way from the user's problem to the one that Algorithm 1 works on. */
export interface Formulation extends Transform<StandardForm> {
  /** The problem before its units were changed, and the change. */
  readonly stated: ArrangedForm;
  readonly scales: Scales;
  /** Where an inner solver may keep things for the next warm solve. */
  readonly kept?: Map<unknown, unknown>;
}

export function formulate(arranged: Transform<ArrangedForm>, scales: Scales): Formulation {
  const stated = arranged.problem;
  const { problem, forward, backward } = compose(arranged, changeUnits(stated, scales));
  return { problem, forward, backward, stated, scales };
}

/** Lagrange multipliers as a result has them: on rows with quadrature weights they are densities. */
export function toDensities({ weights }: Layout, mu: Float64Array): Float64Array {
  return weights ? mu.map((value, i) => value / weights[i]) : mu;
}

/** Undoes {@link toDensities}. */
export function fromDensities({ weights }: Layout, densities: Float64Array): Float64Array {
  return weights ? densities.map((value, i) => value * weights[i]) : densities;
}
