import { option, readOptions, spectralSolver, vectors } from '@alm/core';
import type { InnerContext, InnerOutcome, InnerSession, InnerSolver, Lagrangian, Subproblem } from '@alm/core';
import { smooth } from './envelope.js';
import { settings } from './settings.js';

/** The options of {@link nonsmooth}. */
export interface NonsmoothOptions {
  /**
   * The solver for the smoothed subproblems, which have gradients but state no curvature. The default takes projected
   * gradient steps, which suits well-conditioned problems only; `@alm/solver` hands it `lbfgs()`.
   */
  readonly smooth?: InnerSolver;
  /** The most smoothed problems solved for one subproblem. Default 30. */
  readonly maxRounds?: number;
}

/**
 * For a Φ with kinks. It minimises f(x) + Φ(u) subject to G(x) = u by the method of multipliers: u is eliminated by a
 * proximal step, which leaves a smooth problem in x, and the multiplier converges to the subgradient of Φ that makes x
 * stationary. A subproblem has converged when x is stationary to ε with a subgradient taken within ε of G(x).
 */
export function nonsmooth(options?: NonsmoothOptions): InnerSolver {
  const given = readOptions('nonsmooth', options, {
    smooth: {
      default: spectralSolver(settings.maxGradientSteps),
      expects: 'an inner solver, such as lbfgs()',
      accepts: (value) => typeof (value as Partial<InnerSolver> | null)?.open === 'function',
    },
    maxRounds: option.integer(settings.maxRounds, 1),
  });
  return {
    name: 'nonsmooth',
    matrixFree: true,
    refuses(lagrangian) {
      const reason = given.smooth.refuses?.(smooth(lagrangian));
      return reason && `hands smoothed problems to '${given.smooth.name}', which ${reason}`;
    },
    open: (lagrangian, context) => open(lagrangian, context, given),
  };
}

function open(lagrangian: Lagrangian, context: InnerContext, given: Required<NonsmoothOptions>): InnerSession {
  const { problem, terms } = lagrangian;
  const smoothed = smooth(lagrangian);
  const [y, shift, multipliers] = vectors(3, problem.rows);
  if (context.warm) multipliers.set(context.warm);
  shift.set(multipliers);
  smoothed.setParameters(shift, settings.firstPenalty);
  const session = given.smooth.open(smoothed, context);
  const kinked = terms.filter((term) => term.phi.kinked);
  const { first, progress, growth, max } = settings.envelopePenalty;
  let t: number = first;

  function estimate(x: Float64Array): void {
    problem.evaluate(x, y);
    smoothed.phiGradient(y, shift, t, multipliers);
  }

  /** The largest entry of y − u = (ν − μ)/t. */
  function gap(): number {
    let most = 0;
    for (const { start, end, cone } of kinked) {
      for (let i = start; i < end; i++) {
        most = Math.max(most, Math.abs(multipliers[i] - shift[i]) / (t * (cone.weights?.[i - start] ?? 1)));
      }
    }
    return most;
  }

  function* minimize({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    smoothed.setParameters(lambda, c);
    let lastGap = Infinity;
    for (let round = 0, failures = 0; round < given.maxRounds; round++) {
      const accuracy = lastGap < Infinity ? Math.max(epsilon, Math.min(1, lastGap) * settings.forcing) : epsilon;
      const steps = session.minimize({ x, lambda: shift, c: t, epsilon: accuracy });
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        estimate(x);
        yield;
      }
      estimate(x);
      const distance = gap();
      if (step.value === 'unbounded' || !(distance < Infinity)) {
        t = Math.min(max, t * growth);
        return step.value === 'unbounded' ? step.value : 'stalled';
      }
      shift.set(multipliers);
      const close = distance <= settings.forcing * epsilon;
      if (!close && distance > progress * lastGap) t = Math.min(max, t * growth);
      lastGap = close ? Infinity : distance;
      if (close && accuracy === epsilon) return step.value;
      if (step.value !== 'converged' && ++failures > settings.maxFailures) return step.value;
    }
    return 'limit';
  }

  return {
    firstPenalty: kinked.length ? settings.firstPenalty : session.firstPenalty,
    multipliers,
    minimize,
    doubts: () => session.doubts?.() ?? false,
    close: () => session.close?.(),
  };
}
