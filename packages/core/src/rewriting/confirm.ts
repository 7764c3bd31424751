// A rewritten problem's solution has passed the whole test there. This is the check that it is one as stated too, by
// values alone, since the stated functions may have no derivatives at it.
import type { RewriteOutcome } from '../contracts/rewrite.js';
import { projectRows } from '../form/layout.js';
import { seededRandom } from '../random.js';
import { probeLength, ulps } from '../termination/tuning/sizes.js';
import type { ArrangedForm } from '../transform/rows.js';
import { largest } from '../vectors.js';

/** The two objectives may differ by this many tolerances, since the rewritten one is itself accurate only to a few. */
const OBJECTIVE_MARGIN = 10;
/** Moves by which the functions' variation is sampled: all variables up, and then with random signs. */
const SAMPLES = 3;

/** Whether the outcome, in the stated problem's variables, meets its constraints, and whether its objective agrees. */
export function confirm(
  form: ArrangedForm,
  outcome: RewriteOutcome,
  tolerance: number,
): { feasible: boolean; agrees: boolean } {
  const { layout } = form;
  const y = new Float64Array(form.rows);
  const f = form.evaluate(outcome.x, y);
  const inside = projectRows(layout, y);
  const within = ({ objective, rows }: Variation): { feasible: boolean; agrees: boolean } => ({
    feasible: y.every((value, i) => Math.abs(value - inside[i]) <= tolerance * rows[i]),
    agrees: Math.abs(f - form.objectiveScale * outcome.objective) <= OBJECTIVE_MARGIN * tolerance * objective,
  });
  const least = { objective: outcome.objectiveSize, rows: new Float64Array(form.rows) };
  const found = within(least);
  return found.feasible && found.agrees ? found : within(variation(form, outcome, tolerance, f, y));
}

interface Variation {
  readonly objective: number;
  readonly rows: Float64Array;
}

/** How much f and each row change when the variables move by their sizes, or by what rounding makes of a tolerance. */
function variation(
  form: ArrangedForm,
  { x, sizes, objectiveSize }: RewriteOutcome,
  tolerance: number,
  f: number,
  y: Float64Array,
): Variation {
  const rounding = (ulps * Number.EPSILON) / tolerance;
  const { box } = form.set;
  // Such functions are defined outside the bounds too, and so vary even where every variable is fixed.
  const everywhere = box && form.degree().rows <= 1 && form.degree().objective <= 2;
  const random = seededRandom(1);
  const rows = form.layout.shift.map((bound) => rounding * Math.abs(bound));
  const there = new Float64Array(form.rows);
  let objective = Math.max(objectiveSize, rounding * Math.abs(f));
  const grow = (size: number, change: number): number =>
    Number.isFinite(change) ? Math.max(size, Math.abs(change) / probeLength) : size;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const sign = (): number => (sample === 0 ? 1 : 2 * random() - 1);
    const moved = x.map((value, j) => {
      const move = sign() * probeLength * (sizes[j] + rounding * Math.abs(value));
      // A variable on a bound moves away from it.
      return box && (value + move < box.lower[j] || value + move > box.upper[j]) ? value - move : value + move;
    });
    if (!everywhere) form.set.project(moved, moved);
    objective = grow(objective, form.evaluate(moved, there) - f);
    for (let i = 0; i < rows.length; i++) rows[i] = grow(rows[i], there[i] - y[i]);
  }
  for (const { cone, start, end } of form.layout.terms) {
    if (!cone.interval) rows.fill(largest(rows.subarray(start, end)), start, end);
  }
  return { objective, rows };
}
