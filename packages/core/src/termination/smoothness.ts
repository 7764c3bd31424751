import { SECOND_ORDER_STEP } from '../derivatives/differences.js';
import { roomAlong } from '../form/box.js';
import { seededRandom } from '../random.js';
import { dot, zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { margin, stretch, leastGrowth, leastShare, mostGrowth } from './tuning/kinks.js';

/**
 * Whether finite differences reach across a kink here. They then describe a rounded function, whose minimum is off by
 * about the second difference. That grows like the step at a kink, like its square elsewhere, and not at all in noise.
 */
export function straddlesKink(point: Iterate, tolerance: number, start: Float64Array): boolean {
  const { form, formulation, x, mu, f } = point;
  const { evaluator } = formulation.stated;
  const random = seededRandom(1);
  const steps = x.map((_, j) => {
    const step = evaluator.steps ? evaluator.steps[j] / formulation.scales.variables[j] : SECOND_ORDER_STEP;
    const room = Math.min(roomAlong(form.set, x, j, 1), roomAlong(form.set, x, j, -1));
    return room > 2 * stretch ** 3 * step ? (random() < 0.5 ? -step : step) * (1 + random()) : 0;
  });
  const y = zeros(mu.length);
  const lagrangian = (length: number): number =>
    form.evaluate(
      x.map((value, j) => value + length * steps[j]),
      y,
    ) + dot(mu, y);
  const centre = f + dot(mu, point.y);
  const second = (length: number): number => lagrangian(length) + lagrangian(-length) - 2 * centre;
  const shortest = second(1);
  const matters = (size: number): boolean => Math.abs(shortest) > margin * tolerance * Math.abs(size);
  if (!matters(f)) return false;
  const seconds = [shortest, second(stretch), second(stretch ** 2), second(stretch ** 3)];
  // This takes out the part that a parabola explains.
  const [a, b, c] = [0, 1, 2].map((k) => stretch ** 2 * seconds[k] - seconds[k + 1]);
  return (
    [b / a, c / b].every((growth) => growth > leastGrowth && growth < mostGrowth) &&
    Math.abs(a) > leastShare * Math.abs(shortest) &&
    matters(form.objectiveScale * evaluator.evaluate(start) - f)
  );
}
