import { largest, transposeRows, type Result } from '@alm/core';
import type { Limits } from './limits.js';
import type { Linearisation } from './linearisation.js';
import { runaway } from './settings.js';

/** How each variable moves as the objective improves: along the ray, or else as far as the run has taken it. */
export function courseOf({ problem, rows, lower, upper }: Limits, { certificate, x }: Result): Float64Array {
  const ray = certificate?.direction;
  const course = Float64Array.from(ray ?? x.map((value, j) => value - problem.start[j])).map((way, j) =>
    Number.isFinite((way > 0 ? upper : lower)[rows + j]) ? 0 : way,
  );
  const most = largest(course);
  return course.map((way, j) => {
    const size = problem.typical?.[j] || Math.abs(problem.start[j]) || 1;
    const least = ray ? runaway.negligible * most : Math.min(runaway.far * size, most / runaway.foremost);
    return Math.abs(way) >= least ? way : 0;
  });
}

/** Where the slopes are taken. A ray may begin on a kink, so that is some way along it. */
export function pointOnCourse({ certificate, x }: Result, course: Float64Array): Float64Array {
  const point = Float64Array.from(x);
  const length = certificate?.direction && largest(course) > 0 ? (1 + largest(point)) / largest(course) : 0;
  return point.map((value, j) => value + length * course[j]);
}

/**
 * The variables of a course that the objective drives, and those that the constraints then take along. That leaves out
 * what merely drifts, and without a ray, what has only gone far to reach a constraint.
 */
export function drivenVariables(limits: Limits, slopes: Linearisation, course: Float64Array, result: Result): number[] {
  const { problem, rows, variables, lower, upper, starts, owner } = limits;
  const { rowStart, columns, values, gradient } = slopes;
  const moving = result.certificate?.direction ? course : unblocked(limits, slopes, course, result.x);
  const curved = (problem.degree?.().objective ?? 3) > 1;
  const lead = largest(moving) / runaway.foremost;
  const gains = (j: number): boolean => (problem.maximize ? 1 : -1) * gradient[j] * moving[j] > 0;
  const driven = new Set([...moving.keys()].filter((j) => gains(j) || (curved && Math.abs(moving[j]) >= lead)));
  const byColumn = transposeRows(slopes, variables);
  /** By row, the directions in which it has been pushed: 1 for down, 2 for up. */
  const pushed = new Uint8Array(rows);
  for (const j of driven) {
    for (let at = byColumn.rowStart[j]; at < byColumn.rowStart[j + 1]; at++) {
      const [row, push] = [byColumn.columns[at], byColumn.values[at] * moving[j]];
      const [cone, way] = [limits.inCone(row), push > 0 ? 2 : 1];
      if (push === 0 || pushed[row] & way || !(cone || Number.isFinite((push > 0 ? upper : lower)[row]))) continue;
      const [from, to] = cone ? [starts[owner[row]], starts[owner[row] + 1]] : [row, row + 1];
      pushed.fill(cone ? 3 : pushed[row] | way, from, to);
      for (let k = rowStart[from]; k < rowStart[to]; k++) {
        const relief = values[k] * moving[columns[k]];
        if (cone ? relief !== 0 : relief * push < 0) driven.add(columns[k]);
      }
    }
  }
  return [...driven];
}

/** The course without the variables that push a row towards its bound while none pulls it back. */
function unblocked(limits: Limits, slopes: Linearisation, course: Float64Array, x: readonly number[]): Float64Array {
  const { rowStart, columns, values, linear } = slopes;
  const moving = course.slice();
  const y = new Float64Array(limits.rows);
  limits.problem.evaluate(Float64Array.from(x), y);
  for (let i = 0; i < limits.rows; i++) {
    let [up, down] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const push = values[k] * moving[columns[k]];
      if (push > 0) up += push;
      else down -= push;
    }
    const slack = up > 0 ? limits.upper[i] - y[i] : y[i] - limits.lower[i];
    if (up > 0 === down > 0 || !(linear[i] ? slack < Infinity : slack <= runaway.active * (up + down))) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (values[k] !== 0) moving[columns[k]] = 0;
  }
  return moving;
}

/** Under a linear objective, the way in which each variable could improve it for ever while the others stand still, or 0. */
export function freeWays(limits: Limits, { rowStart, columns, values, gradient, linear }: Linearisation): Float64Array {
  const { problem, rows, lower, upper } = limits;
  const limited = (entry: number, way: number): boolean =>
    way !== 0 && Number.isFinite((way > 0 ? upper : lower)[entry]);
  const ways = gradient.map((slope) => Math.sign(problem.maximize ? slope : -slope));
  if (limits.set || (problem.degree?.().objective ?? 3) > 1) return ways.fill(0);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (!linear[i] || limits.inCone(i) || limited(i, values[k] * ways[columns[k]])) ways[columns[k]] = 0;
    }
  }
  return ways.map((way, j) => (limited(rows + j, way) ? 0 : way));
}
