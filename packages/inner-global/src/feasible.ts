// A point that meets an equality only to rounding proves nothing about f*. Krawczyk's test does: if x − C·h(x) maps a box
// into its interior, the box holds a solution of h = 0, and f there is at most the largest f on the box.
import { addScaled, largest, type Arithmetic, type Enclosure, type Lagrangian } from '@alm/core';
import { derivatives, interval, intervals, type Interval, type Jet } from '@alm/interval';
import { centreOf } from './boxes.js';
import { linearForm } from './forms.js';
import { isEquality, points, membershipValues } from './membership.js';
import { settings } from './settings.js';

/** A point that is exactly feasible, or within a few rounding errors of one that is. */
export interface FeasiblePoint {
  readonly x: Float64Array;
  /** Holds f at the feasible one. */
  readonly objective: Interval;
}

/** The solution of the constraints that are active at `x`, if it is proved to exist and to meet the others. */
export function feasibleBox(
  lagrangian: Lagrangian,
  enclose: Enclosure,
  domain: readonly Interval[],
  x: Float64Array,
): FeasiblePoint | undefined {
  const equalities = lagrangian.terms.flatMap(({ cone }) =>
    new Array<boolean>(cone.interval ? cone.dimension : (cone.spectral?.rank ?? 1)).fill(isEquality(cone)),
  );
  const evaluate = <T>(m: Arithmetic<T>, at: readonly T[]): { objective: T; h: T[] } => {
    const { objective, rows } = enclose(m, at);
    return {
      objective,
      h: lagrangian.terms.flatMap(({ cone, start, end }) => membershipValues(m, cone, rows.slice(start, end))),
    };
  };
  const m = derivatives(intervals, x.length);
  const jets = (box: readonly Interval[]): Jet<Interval>[] =>
    evaluate(
      m,
      box.map((side, j) => m.variable(side, j)),
    ).h;
  const first = jets(points(x));
  const gradients = first.map(({ slopes }) => x.map((_, j) => centreOf(slopes[j] ?? interval(0))));
  const pivotWeights = x.map((entry, j) => {
    const room = Math.min(entry - domain[j].lower, domain[j].upper - entry);
    return Math.min(1, room / (settings.feasibility.boundMargin * Math.max(1, Math.abs(entry))));
  });

  function attempt(activeTolerance: number): FeasiblePoint | undefined {
    const active = first.flatMap(({ value }, i) => {
      const steepness = Math.max(1, largest(gradients[i]));
      return equalities[i] || value.upper > -activeTolerance * steepness ? [i] : [];
    });
    const { rows, columns, inverse } = eliminate(
      active.map((i) => gradients[i]),
      pivotWeights,
    );
    const solved = rows.map((k) => active[k]);
    const centre = x.slice();
    /** x − C·h(x) for each variable that moves. */
    const newton = <T>(a: Arithmetic<T>, at: readonly T[], h: readonly T[]): T[] =>
      columns.map((j, k) =>
        a.sum(
          [
            at[j],
            a.sum(
              solved.map((i) => h[i]),
              inverse[k],
            ),
          ],
          [1, -1],
        ),
      );
    const imageOfCentre = (): Interval[] => newton(intervals, points(centre), evaluate(intervals, points(centre)).h);
    for (let step = 0; step < settings.feasibility.newtonSteps; step++)
      imageOfCentre().forEach((next, k) => (centre[columns[k]] = centreOf(next)));
    if (!centre.every(Number.isFinite)) return undefined;

    const { inflation, relativeInflation, absoluteInflation } = settings.feasibility;
    const base = imageOfCentre();
    const box = points(centre);
    for (let round = 0, image = base; round < settings.feasibility.inflations; round++) {
      columns.forEach((j, k) => {
        const radius =
          inflation * Math.max(centre[j] - image[k].lower, image[k].upper - centre[j]) +
          relativeInflation * Math.abs(centre[j]) +
          absoluteInflation;
        box[j] = interval(centre[j] - radius, centre[j] + radius);
      });
      if (!box.every((side, j) => side.defined && side.lower >= domain[j].lower && side.upper <= domain[j].upper))
        break;
      const h = jets(box);
      const map = newton(
        m,
        box.map((side, j) => m.variable(side, j)),
        h,
      );
      image = map.map(({ slopes }, k) => linearForm(base[k], slopes, box, centre));
      if (!h.every(({ value }) => value.defined)) break;
      if (!image.every(({ lower, upper }, k) => lower > box[columns[k]].lower && upper < box[columns[k]].upper))
        continue;
      const met = h.every(
        ({ value }, i) => solved.includes(i) || (value.upper <= 0 && (!equalities[i] || value.lower >= 0)),
      );
      const { objective } = evaluate(intervals, box);
      return met && objective.defined ? { x: centre, objective } : undefined;
    }
    return undefined;
  }

  let found: FeasiblePoint | undefined;
  for (const activeTolerance of settings.feasibility.activeTolerances) found ??= attempt(activeTolerance);
  return found;
}

/** Gauss–Jordan elimination. It gives independent rows, a column for each, and the inverse of that square part. */
function eliminate(
  matrix: readonly Float64Array[],
  pivotWeights: Float64Array,
): { rows: number[]; columns: number[]; inverse: number[][] } {
  const size = pivotWeights.length;
  const work = matrix.map((row, i) => Float64Array.of(...row, ...matrix.map((_, k) => +(k === i))));
  const rows: number[] = [];
  const columns: number[] = [];
  work.forEach((row, i) => {
    const scores = pivotWeights.map((share, j) => share * Math.abs(row[j]));
    const column = scores.indexOf(Math.max(...scores));
    if (!(scores[column] > settings.feasibility.pivotTolerance * largest(matrix[i]))) return;
    const pivot = row[column];
    row.forEach((entry, j) => (row[j] = entry / pivot));
    for (const other of work) {
      const factor = other[column];
      if (other !== row) addScaled(other, -factor, row);
    }
    rows.push(i);
    columns.push(column);
  });
  return { rows, columns, inverse: rows.map((i) => rows.map((k) => work[i][size + k])) };
}
