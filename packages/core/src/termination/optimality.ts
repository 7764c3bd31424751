import type { InnerSession } from '../contracts/inner.js';
import { zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import type { Monitor } from './monitor.js';
import { stiffMerit, type NewtonStep } from './newton-step.js';
import type { LocalSizes } from './sizes.js';
import * as aims from './tuning/refinement.js';

/** As in an assessment: at most `tolerance`, the point passes, and the aims of refinement are met. */
export interface SecondOrderErrors {
  readonly error: number;
  readonly refinedError: number;
  /** f has fallen so far below its size that only an exact step could show what is left to gain, and there was none. */
  readonly inconclusive?: boolean;
}

/**
 * The second part of the test, for a point that has passed the first. In a narrow valley a small gradient means nothing,
 * so this asks how much is still to be gained: by the dual objective, or else by Newton's step.
 */
export function secondOrderErrors({ point, sizes, session, assessment, tolerance, run }: Monitor): SecondOrderErrors {
  const { dualObjective } = session;
  if (dualObjective !== undefined) {
    const gap = Math.abs(point.f - dualObjective) - point.objectiveNoise;
    const stated = Math.max(Math.abs(point.form.objectiveScale), Math.abs(point.f));
    const aim = Math.min(sizes.total, aims.step * stated) * (run.settings.warmStart ? aims.warmGap : 1);
    return { error: gap / sizes.total, refinedError: gap / aim };
  }
  const exact = solversStep(point, session);
  const step = exact ?? (point.form.set.box && stiffMerit(point, sizes).newtonStep(sizes.variables, run.budget));
  const value = Math.abs(point.f);
  const slight = value < tolerance * sizes.objective && value > aims.leastDecrease * sizes.total;
  const inconclusive =
    !exact &&
    slight &&
    point.form.degree().objective > 1 &&
    tolerance * value > Math.max(step?.decrease ?? 0, point.objectiveNoise);
  const { error, refinedError } = errorsOfStep(point, sizes, step);
  // Where f is far below its local variation, yet above its rounding errors, a slope that is plain in the user's units
  // is put down to rounding only if an exact step shows that there is nothing to gain.
  const noise = point.objectiveNoise;
  const unproved =
    value < tolerance * sizes.objective * Math.max(1, sizes.growth) &&
    value > aims.aboveNoise * noise &&
    !(exact && exact.decrease <= Math.max(noise, tolerance * value));
  const doubted = assessment.stationarity ** 2 > tolerance && (unproved || isObscured(point, run.start));
  return { error: doubted ? Infinity : error, refinedError, inconclusive };
}

/** Far from the start, terms may cancel until rounding is a plain part of what f is and was, and hides every way down. */
function isObscured({ form, formulation, x, f, objectiveNoise }: Iterate, start?: Float64Array): boolean {
  return (
    objectiveNoise > aims.obscuring * Math.abs(f) &&
    formulation.backward
      .point(x)
      .some((value, j) => aims.obscuring * Math.abs(value) > Math.abs(start?.[j] ?? value)) &&
    objectiveNoise > aims.obscuring * Math.abs(form.objectiveScale * formulation.stated.evaluator.evaluate(start ?? x))
  );
}

function errorsOfStep(point: Iterate, sizes: LocalSizes, step?: NewtonStep): SecondOrderErrors {
  if (!step || step.decrease <= point.objectiveNoise) return { error: 0, refinedError: 0 };
  let length = 0;
  for (let j = 0; j < step.direction.length; j++) {
    length = Math.max(length, (Math.abs(step.direction[j]) - point.resolution[j]) / sizes.variables[j]);
  }
  // Near a minimum f is quadratic, so a length compares with the square root of a decrease.
  const decrease = step.decrease / sizes.total;
  if (length === 0 || decrease <= aims.leastDecrease) return { error: 0, refinedError: 0 };
  const error = Math.max(decrease, Math.min(length ** 2, Math.sqrt(decrease)));
  const besideValue = step.decrease / Math.min(sizes.total, Math.abs(point.f));
  return { error, refinedError: Math.max(error, Math.min(length, Math.sqrt(besideValue)) / aims.step) };
}

function solversStep(point: Iterate, session: InnerSession): NewtonStep | undefined {
  const direction = zeros(point.x.length);
  const decrease = session.newtonStep?.(direction);
  return decrease === undefined ? undefined : { direction, decrease };
}
