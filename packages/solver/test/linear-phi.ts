import { dot, type Phi } from '@alm/core';

/** Φ = ⟨λ, y⟩, which makes ℒ the ordinary Lagrangian. */
export const linear: Phi = {
  name: 'linear',
  supports: 'any cone',
  bind: () => ({
    admissible: 'polar',
    axioms: ['A1', 'A2', 'A3', 'A4', 'A5', 'A6', 'A7', 'A8', 'A9', 'A9s', 'A10', 'A11'],
    lacks: ['A12'],
    firstMultiplier: (out) => void out.fill(0),
    value: (y, lambda) => dot(y, lambda),
    gradient: (_y, lambda, _c, out) => out.set(lambda),
    enclose: (m, y, lambda) => m.sum(y, lambda),
  }),
};
