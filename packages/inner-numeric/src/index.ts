import { largest, option, readOptions, same } from '@alm/core';
import type { InnerOutcome, InnerSolver, Lagrangian, Plugin, Subproblem } from '@alm/core';
import library from 'numeric';

/** The options of {@link numeric}. */
export interface NumericOptions {
  /** The most steps spent on one subproblem. Default 1000. */
  readonly maxSteps?: number;
}

const settings = {
  /** The default of `maxSteps`. BFGS needs some multiple of n steps, and n is small. */
  maxSteps: 1000,
  /** `uncmin` builds several dense n × n matrices at every step. */
  maxVariables: 1000,
  /** `uncmin` counts each halving of a step as an iteration. This many reach its shortest step from any length. */
  maxHalvings: 200,
  /** A large c makes ℒ ill-conditioned, which a quasi-Newton method is slow to learn. */
  firstPenalty: 10,
  /** ℒ below minus this is taken to be unbounded. */
  divergence: 1e20,
} as const;

/** The BFGS method `uncmin` of the numeric library, for problems without bounds. */
export function numeric(options?: NumericOptions): InnerSolver {
  const { maxSteps } = readOptions('numeric', options, { maxSteps: option.integer(settings.maxSteps, 1) });
  return {
    name: 'numeric',
    matrixFree: true,
    refuses,
    open: (lagrangian) => ({
      firstPenalty: settings.firstPenalty,
      minimize: (subproblem) => minimize(lagrangian, subproblem, maxSteps),
    }),
  };
}

/** What the outside minimiser cannot do is refused before the first iteration, with what would work. */
function refuses({ problem: { set, size }, terms }: Lagrangian): string | undefined {
  if (!set.box || set.box.lower.some(Number.isFinite) || set.box.upper.some(Number.isFinite)) {
    return "cannot keep x within bounds or a set (state them as constraints, or use the inner solver 'lbfgs')";
  }
  if (size > settings.maxVariables)
    return `takes at most ${settings.maxVariables} variables (the inner solver 'lbfgs' takes more)`;
  const kinked = terms.find((term) => term.phi.kinked);
  return kinked && `needs a differentiable Φ, and '${kinked.family}' has kinks (the inner solver 'nonsmooth' takes it)`;
}

function* minimize(
  lagrangian: Lagrangian,
  { x, lambda, c, epsilon }: Subproblem,
  maxSteps: number,
): Generator<void, InnerOutcome, void> {
  // ℒ(·, λ, c) on the plain arrays that numeric works with.
  const value = (point: number[]): number => lagrangian.value(Float64Array.from(point), lambda, c);
  const gradient = (point: number[]): number[] => {
    const out = new Float64Array(point.length);
    lagrangian.gradient(Float64Array.from(point), lambda, c, out);
    return [...out];
  };
  if (!Number.isFinite(value([...x]))) return 'stalled';

  let slope = gradient([...x]);
  let Hinv: number[][] | undefined;
  for (let step = 0; step < maxSteps; step++) {
    // The outcome is judged here, by the contract's measure, and not read from the minimiser's message.
    const measured = Float64Array.from(slope);
    lagrangian.problem.metric?.riesz(Float64Array.from(slope), measured);
    if (largest(measured) <= epsilon) return 'converged';

    // One step at a time, handing the inverse Hessian back in, so that limits and cancellation hold.
    const result = library.uncmin(
      value,
      [...x],
      0,
      gradient,
      settings.maxHalvings,
      (iteration) => iteration > 0,
      Hinv && { Hinv },
    );
    const moved = !same(result.solution, x);
    if (!moved && !Hinv) return 'stalled';
    x.set(result.solution);
    slope = result.gradient;
    // `uncmin` lets its matrix lose definiteness. Once it points uphill, or leads nowhere, it is dropped.
    const downhill = (library.dot(slope, library.dot(result.invHessian, slope) as number[]) as number) > 0;
    Hinv = moved && downhill ? result.invHessian : undefined;
    yield;
    if (result.f < -settings.divergence) return 'unbounded';
  }
  return 'limit';
}

/** Registers the inner solver `numeric`. */
const plugin: Plugin = { name: '@alm/inner-numeric', contract: 1, inner: { numeric } };
export default plugin;
