import type { InnerContext, InnerOutcome, InnerSolver, Lagrangian, OptionRule, Subproblem } from '@alm/core';
import { spectralSolver } from '@alm/core';
import type { LocalPoint } from './search.js';
import { settings } from './settings.js';

/** A local solver, or a list of which a problem gets the first that does not refuse it. */
export type LocalSolvers = InnerSolver | readonly InnerSolver[];

export const localOption: OptionRule<LocalSolvers> = {
  default: /* @__PURE__ */ spectralSolver(settings.local.maxGradientSteps),
  expects: 'an inner solver, such as lbfgs(), or a list of them',
  accepts(value) {
    const list = [value].flat() as (Partial<InnerSolver> | null)[];
    return list.length > 0 && list.every((solver) => typeof solver?.open === 'function');
  },
};

export function refuseLocal(local: LocalSolvers, lagrangian: Lagrangian): string | undefined {
  const list = [local].flat();
  if (list.some((solver) => !solver.refuses?.(lagrangian))) return undefined;
  return `hands local solves to '${list[0].name}', which ${list[0].refuses?.(lagrangian)}`;
}

/** One local solve in a session of its own, so that nothing learnt in one basin misleads it in the next. */
export function* solveLocally(
  local: LocalSolvers,
  lagrangian: Lagrangian,
  context: Omit<InnerContext, 'start'>,
  subproblem: Subproblem,
): Generator<void, LocalPoint & { readonly outcome: InnerOutcome }, void> {
  const x = subproblem.x.slice();
  const solver = [local].flat().find((each) => !each.refuses?.(lagrangian));
  const value = lagrangian.value(x, subproblem.lambda, subproblem.c);
  if (value === -Infinity) return { x, unbounded: true, outcome: 'unbounded' };
  if (!solver || value === Infinity) return { x, outcome: 'stalled' };
  const session = solver.open(lagrangian, { ...context, start: x.slice(), warm: undefined });
  try {
    const steps = session.minimize({ ...subproblem, x });
    for (let count = 1; ; count++) {
      const state = steps.next();
      if (state.done || context.interrupted()) {
        const outcome = state.done ? state.value : 'limit';
        steps.return(outcome);
        const kinked = lagrangian.terms.some(({ phi }) => phi.kinked);
        return {
          x,
          outcome,
          unbounded: outcome === 'unbounded',
          multipliers: kinked ? session.multipliers?.slice() : undefined,
        };
      }
      if (count % settings.local.stepsPerYield === 0) yield;
    }
  } finally {
    session.close?.();
  }
}

/** Writes the Lagrange multipliers at a point: the local solver's, or else ∇ᵧΦ. */
export function writeMultipliers(
  lagrangian: Lagrangian,
  point: LocalPoint,
  { lambda, c }: Subproblem,
  out: Float64Array,
): void {
  if (point.multipliers) return out.set(point.multipliers);
  lagrangian.problem.evaluate(point.x, out);
  lagrangian.phiGradient(out, lambda, c, out);
}
