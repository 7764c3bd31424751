import { AlmError, option, readOptions, seededRandom, type Axiom, type BoundPhi, type Cone, type Phi } from '@alm/core';
import { bind } from './bind.js';
import { allAxioms, implies } from './names.js';
import { Probe } from './search/probe.js';
import { vector } from './search/random.js';
import { search, type Refutation, type Test } from './search/search.js';
import { Space } from './search/space.js';
import { A11 } from './tests/derivative.js';
import { bottomless, gains, notAbove, notBelow, vanishes, type Multipliers } from './tests/limits.js';
import { A10, A7, concave, convexInY, monotoneInY } from './tests/shape.js';
import { A1, A2, A3, A4, A5, A6 } from './tests/signs.js';
import { theoremsFor, type ApplicableTheorem, type SpecialMultipliers } from './theorems.js';
import { show } from './vectors.js';

/** Why an axiom fails. Matrices are packed as `Cone.order` says. */
export interface Witness {
  /** What the points show, in words. */
  readonly explanation: string;
  /** One point, a few to compare, or terms of a sequence, each with Φ(y, λ, c) as `value`. */
  readonly points: readonly { y: number[]; lambda: number[]; c: number; value: number }[];
}

/** A pass means that the search found no witness. It is not a proof. */
export type Verdict =
  | { readonly verdict: 'passed'; readonly witness?: undefined }
  | { readonly verdict: 'refuted'; readonly witness: Witness };

/** What {@link checkAxioms} found. It is plain data. */
export interface AxiomReport {
  /** The set Λ for which the axioms were tested. */
  readonly admissible: BoundPhi['admissible'];
  readonly axioms: Readonly<Record<Axiom, Verdict>>;
  /** The results whose hypotheses on Φ passed. */
  readonly theorems: readonly ApplicableTheorem[];
}

/** Options of {@link checkAxioms}. */
export interface AxiomOptions {
  /** The same seed gives the same report. Default 1. */
  readonly seed?: number;
  /** About how many points or paths are tried for each axiom. Default 200. */
  readonly trials?: number;
  /** Λ: every vector, or K*. The default is the one that Φ states. */
  readonly admissible?: BoundPhi['admissible'];
}

/** The tests of each axiom beyond those of the weaker forms that it implies. */
function plan(): Record<Axiom, readonly Test[]> {
  const recedes = bottomless('fixed');
  // prettier-ignore
  return {
    A1: [A1], A2: [A2], A3: [A3], A4: [A4], A5: [A5], A6: [A6], A7: [A7], A8: [convexInY, monotoneInY],
    A9: [concave(false)], A9s: [concave(true)], A10: [A10], A11,
    A12: [gains('fixed')], A12s: [gains('moving')],
    A13r: [notBelow('fixed', true)], A13: [notBelow('fixed', false), recedes],
    A13sr: [notBelow('moving', true)], A13s: [notBelow('moving', false)],
    A14r: [vanishes('fixed', true)], A14: [vanishes('fixed', false), recedes],
    A14sr: [vanishes('moving', true)], A14s: [vanishes('moving', false)],
    A15r: [notAbove(true)], A15: [notAbove(false)],
  };
}

/** (A12)–(A14) at some multipliers only, for Remark 10. */
const limitsAt = (kind: Multipliers): Test[] => [
  gains(kind),
  bottomless(kind),
  ...[true, false].flatMap((bounded) => [notBelow(kind, bounded), vanishes(kind, bounded)]),
];

/** Tests (A1)–(A15) for a Φ on a cone by seeded search. It uses Φ's values and Λ, and never what Φ claims. */
export function checkAxioms(phi: Phi, cone: Cone, options?: AxiomOptions): AxiomReport {
  const bound = bind(phi, cone);
  const { seed, trials, admissible } = readOptions('axioms', options, {
    seed: option.integer(1),
    trials: option.number(200, 0, Number.MAX_SAFE_INTEGER),
    admissible: { ...option.choice('all', 'polar'), default: bound.admissible },
  });
  const probe = new Probe(bound, new Space(cone, admissible === 'polar'));
  requireNumbers(probe, phi.name);

  const searched = new Map<Test, Refutation | undefined>();
  function refute(tests: readonly Test[]): Refutation | undefined {
    for (const test of tests) {
      if (!searched.has(test))
        searched.set(test, search(test, probe, seededRandom(1000 * seed + searched.size), trials));
      if (searched.get(test)) return searched.get(test);
    }
    return undefined;
  }

  const [tests, names] = [plan(), allAxioms()];
  const axioms = {} as Record<Axiom, Verdict>;
  const strength = (axiom: Axiom): number => names.filter((other) => implies(axiom, other)).length;
  for (const axiom of names) {
    // The weakest form comes first, since its witness is the simplest and refutes the others too.
    const forms = names.filter((other) => implies(axiom, other)).sort((a, b) => strength(a) - strength(b));
    const found = refute(forms.flatMap((form) => tests[form]));
    axioms[axiom] = found ? { verdict: 'refuted', witness: toWitness(probe, found) } : { verdict: 'passed' };
  }
  const passed = names.filter((axiom) => !axioms[axiom].witness);
  const needless = (['A12', 'A13', 'A14'] as const).every((axiom) => passed.includes(axiom));
  const special: SpecialMultipliers[] = needless ? [] : ['interior', 'zero'];
  const theorems = theoremsFor(
    passed,
    special.filter((kind) => !refute(limitsAt(kind))),
  );
  return { admissible, axioms, theorems };
}

/** A NaN is evidence of nothing. That is right for an overflow, but would let a formula with a slip pass everything. */
function requireNumbers(probe: Probe, name: string): void {
  const random = seededRandom(0);
  for (let trial = 0; trial < 60; trial++) {
    const [y, b] = [0, 1].map(() =>
      vector(random, probe.space.zero.length, 0).map((v) => Math.max(-3, Math.min(v, 3))),
    );
    const [lambda, c] = [probe.space.multiplier(b), 2 ** ((trial % 3) - 1)];
    const value = probe.value([y, lambda, c]);
    if (typeof value === 'number' && !Number.isNaN(value)) continue;
    const reason = `is ${value} at y = ${show(y)}, λ = ${show(lambda)}, c = ${c}; outside its domain Φ must be Infinity`;
    throw new AlmError('invalid-plugin', reason, { path: name });
  }
}

function toWitness(probe: Probe, { explanation, points }: Refutation): Witness {
  return {
    explanation,
    points: points.map((point) => ({
      y: [...point[0]],
      lambda: [...point[1]],
      c: point[2],
      value: probe.value(point),
    })),
  };
}
