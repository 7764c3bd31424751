import { option, readOptions, seededRandom, type Axiom, type BoundPhi, type Cone, type Phi } from '@alm/core';
import { bind } from './bind.js';
import { allAxioms, implies } from './names.js';
import { limitsAt, plan, vacuousAxioms } from './plan.js';
import { Probe } from './search/probe.js';
import { search, type Refutation, type Test } from './search/search.js';
import { Space } from './search/space.js';
import { requireNumbers } from './tests/numbers.js';
import { theoremsFor, type ApplicableTheorem, type SpecialMultipliers } from './theorems.js';

/** Why an axiom fails. Matrices are packed as `Cone.order` says. */
export interface Witness {
  /** What the points show, in words. */
  readonly explanation: string;
  /** One point, a few to compare, or terms of a sequence, each with Φ(y, λ, c) as `value`. */
  readonly points: readonly { y: number[]; lambda: number[]; c: number; value: number }[];
}

/**
 * A pass means that the search found no witness. It is not a proof, unless it is `vacuous`: the axiom then speaks of no
 * point of this cone and Λ, and holds for every Φ.
 */
export type Verdict =
  | { readonly verdict: 'passed'; readonly witness?: undefined; readonly vacuous?: true }
  | { readonly verdict: 'refuted'; readonly witness: Witness; readonly vacuous?: undefined };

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
  const vacuous = vacuousAxioms(probe.space);
  for (const axiom of names) {
    if (vacuous.includes(axiom)) {
      axioms[axiom] = { verdict: 'passed', vacuous: true };
      continue;
    }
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
