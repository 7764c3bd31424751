// Where the iterates run off, the problem's own data blur the ray that they follow. Auxiliary programs give accurate ones.
// Without an objective, the iterates reach a feasible point or their multipliers become a ray that proves infeasibility,
// as those at the least squared violation always are. The projection of −q on the cone of directions along which x stays
// feasible and Px constant is a ray that proves unboundedness, unless it is 0.
import { StallDetector, zeros } from '@alm/core';
import { recessionProgram, withoutObjective } from './auxiliary.js';
import { startCold } from './first-point.js';
import { Iterate } from './iterate.js';
import { InteriorMethod } from './method.js';
import { infeasibilityError } from './rays.js';
import { settings } from './settings.js';
import { System } from './system.js';

const { rays: RAYS, termination: END } = settings;

/** What a step has found: nothing, a point to show, a feasible one, one whose multipliers are a ray, or one whose x is. */
export interface Finding {
  readonly kind: 'nothing' | 'point' | 'feasible' | 'dual-ray' | 'primal-ray';
  readonly iterate: Iterate;
}

type Findings = Generator<Finding, void, void>;

/** Looks for a proof that there is no solution, and yields after each step. Infeasibility may be `suspected` already. */
export function* diagnose({ program, units, tolerance }: Iterate, suspected: boolean): Findings {
  const point = new Iterate(withoutObjective(program), units, tolerance);
  const slope = zeros(program.n);
  const isFeasible = (): boolean => violationOf(point) <= tolerance;
  for (const delta of suspected ? [1, 0] : [0, 1]) {
    yield* search(point, delta, 'dual-ray', () => infeasibilityError(point, slope), isFeasible);
    if (!isFeasible()) continue;
    yield { kind: 'feasible', iterate: point };
    const cone = recessionProgram(program);
    const ones = zeros(cone.n + cone.m).fill(1);
    const ray = new Iterate(cone, { values: ones, slopes: ones, objective: 0 }, RAYS.rounding);
    const errorOf = (): number =>
      ray.objective < 0 ? (settings.errors.primal * violationOf(ray)) / ray.primalSize : Infinity;
    return yield* search(ray, 0, 'primal-ray', errorOf, () => ray.mu < RAYS.vanished);
  }
}

/** Solves an auxiliary program with this δ on its rows until it has `ended`, and proposes ever better rays on the way. */
function* search(
  iterate: Iterate,
  delta: number,
  kind: Finding['kind'],
  errorOf: () => number,
  ended: () => boolean,
): Findings {
  const method = new InteriorMethod(iterate, new System(iterate.program));
  const progress = new StallDetector(END.stallSteps);
  try {
    iterate.equalityDelta.fill(delta);
    iterate.sideDelta.fill(delta, iterate.program.boxSides);
    method.coupled = delta > 0;
    startCold(iterate, method.system);
    let wanted: number = RAYS.searchProposal;
    for (let step = 0, proposals = 0; step < RAYS.steps && proposals < RAYS.searchProposals; step++) {
      if (progress.stalled || !method.step() || ended()) return;
      const error = errorOf();
      progress.step();
      [error, violationOf(iterate), iterate.primalSize].forEach((value, k) => progress.observe(k, value, END.record));
      yield { kind: error <= wanted ? kind : kind === 'dual-ray' ? 'point' : 'nothing', iterate };
      if (error > wanted) continue;
      wanted = Math.max(RAYS.better * error, RAYS.rounding);
      proposals++;
    }
  } finally {
    method.system.dispose();
  }
}

/** The primal error without the term in δ, and without regard to rounding, which far out could hide anything. */
function violationOf({ v, units, program }: Iterate): number {
  const { n, b, at, sign, bound } = program;
  let most = 0;
  for (let i = 0; i < b.length; i++) most = Math.max(most, Math.abs(v[n + i] - b[i]) / units.values[n + i]);
  for (let k = 0; k < at.length; k++) most = Math.max(most, (sign[k] * (bound[k] - v[at[k]])) / units.values[at[k]]);
  return most / settings.errors.primal;
}
