import { AXIOMS, axiomsOfSum, checkAxioms, type ApplicableTheorem, type Witness } from '@alm/axioms';
import { nonpositive } from '@alm/cones';
import { AlmError, type Axiom, type Phi } from '@alm/core';
import { readNumber, spaced } from './numbers.js';
import { undefinedPoint } from './phi-domain.js';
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

/** The latest search, since it is the same for every point of a plot. */
let latest: { key: string; passed: Axiom[]; refuted: Axiom[] } | undefined;

/** The typed Φ, claiming the axioms that it passes and lacking the rest. One that cannot be tested claims none. */
export function testedPhi(fields: TypedFields): Phi {
  const phi = typedPhi(fields);
  const key = JSON.stringify([fields.formula, fields.limit, fields.anySign]);
  if (latest?.key !== key) {
    try {
      const { axioms } = checkAxioms(phi, nonpositive(1));
      const names = Object.keys(axioms) as Axiom[];
      const refuted = names.filter((name) => axioms[name].witness);
      latest = { key, refuted, passed: names.filter((name) => !refuted.includes(name)) };
    } catch (error) {
      if (error instanceof AlmError) return phi;
      throw error;
    }
  }
  const { passed, refuted } = latest;
  return {
    ...phi,
    bind(cone) {
      const bound = phi.bind(cone);
      // One inequality was tested. Theorem 1 says what carries over to several.
      return bound && { ...bound, axioms: cone.dimension > 1 ? axiomsOfSum([passed, passed]) : passed, lacks: refuted };
    },
  };
}

export interface Graphs {
  /** The typed Φ against y, for each c. */
  readonly curves: [number, number][][];
  /** What belongs in the field for the domain, if that is empty or too large. */
  readonly limit?: number;
  /** Why a run with this Φ can stall. */
  readonly hazard?: string;
}

export function graphs(input: TypedFields & { lambda: number; penalties: number[] }): Graphs {
  const { scalar, edge } = typedPhi(input);
  const { value } = scalar;
  const curves = input.penalties.map((c) =>
    spaced(-2, 2, 241).map((y): [number, number] => [y, value(y, input.lambda, c)]),
  );
  const typed = readNumber(input.limit, 'Domain');
  if (edge !== undefined && typed === undefined) return { curves, limit: edge };
  const stalls = 'A run stalls when it comes to such a point.';
  if (edge !== undefined && typed !== undefined && typed > edge) {
    const hazard = `The typed Φ ends at c·y = ${edge}, but its domain is given as c·y below ${typed}. ${stalls}`;
    return { curves, limit: edge, hazard };
  }
  const point = undefinedPoint(value);
  const hazard =
    point &&
    `The typed Φ has no value at y = ${point.y}, λ = ${point.lambda}, c = ${point.c}. ${stalls} ` +
      'The domain can only be c·y below a number, so Φ must have a value everywhere else.';
  return { curves, hazard };
}
