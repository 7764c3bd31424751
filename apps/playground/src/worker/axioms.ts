import { AXIOMS, checkAxioms, type ApplicableTheorem, type Witness } from '@alm/axioms';
import { nonpositive } from '@alm/cones';
import type { Axiom } from '@alm/core';
import { spaced } from './numbers.js';
import { typedPhi, type TypedFields } from './typed-phi.js';

export interface Verdicts {
  readonly axioms: { name: string; says: string; witness?: Witness; vacuous?: boolean }[];
  readonly theorems: readonly ApplicableTheorem[];
}

/** Tests the typed Φ on one inequality. */
export function verdicts(fields: TypedFields): Verdicts {
  const { axioms, theorems } = checkAxioms(typedPhi(fields), nonpositive(1));
  const names = Object.keys(AXIOMS) as Axiom[];
  return { axioms: names.map((name) => ({ name, says: AXIOMS[name], ...axioms[name] })), theorems };
}

/** The typed Φ against y, for each c. */
export function graphs(input: TypedFields & { lambda: number; penalties: number[] }): [number, number][][] {
  const { value } = typedPhi(input).scalar;
  return input.penalties.map((c) => spaced(-2, 2, 241).map((y) => [y, value(y, input.lambda, c)]));
}
