// Units in which the entries of the Hessian and the Jacobian are near 1, whatever units the user chose. In them a value is
// value/unit and a multiplier is multiplier·unit.
import { vectors } from '@alm/core';
import { componentsOf, forEachEntry } from './components.js';
import { sizesAt } from './products.js';
import type { Point, Program } from './program.js';
import { SCALING } from './settings.js';

export interface Scale {
  readonly units: Float64Array;
  /** The largest value and the largest multiplier, in those units. */
  readonly value: number;
  readonly multiplier: number;
}

/** The values are taken to be at least `leastValues` times the multipliers. */
export function scaleAt(program: Program, point: Point, leastValues: number): Scale {
  const { size, total } = program;
  const parts = componentsOf(program, point, () => true);
  const { units, curvatureWeights } = unitsAt(program, point, parts);
  const sizes = sizesAt(program, point);
  const [values, multipliers] = vectors(2, total);
  parts.forEach((part, i) => {
    values[part] = Math.max(values[part], Math.abs(point.values[i]) / units[i] || 0);
    multipliers[part] = Math.max(multipliers[part], Math.abs((i < size ? sizes : point).multipliers[i]) * units[i]);
  });

  // Only curvature ties the values' units to the multipliers'. That of a cone is about multiplier/value.
  const isTied = curvatureWeights.map((weight) => +(weight > 0));
  values.forEach((value, part) => isTied[part] && (values[part] = Math.max(value, leastValues * multipliers[part])));
  for (const part of program.cones.map(({ start }) => parts[start]))
    if (multipliers[part] > values[part]) isTied[part] = 0;
  // In a program that is all but linear, the multipliers' rounding errors would swamp the values.
  const eased = isTied.map((tied, part) => {
    const curvature = tied && (SCALING.mostImbalance * values[part]) / multipliers[part];
    return curvature > 0 && curvature < 1 ? Math.sqrt(Math.max(curvature, SCALING.leastCurvature)) : 1;
  });
  eased.forEach((factor, part) => {
    values[part] /= factor;
    multipliers[part] *= factor;
  });
  let [value, multiplier] = [0, 0];
  isTied.forEach((tied, part) => {
    const mean = Math.sqrt(values[part] * multipliers[part]);
    value = Math.max(value, tied ? values[part] : mean);
    multiplier = Math.max(multiplier, tied ? multipliers[part] : mean);
  });
  [value, multiplier] = [value || multiplier || 1, multiplier || value || 1];
  // The units of each other part change as little as will keep it within those.
  const factors = isTied.map((tied, part) =>
    tied ? eased[part] : Math.max(values[part] / value, Math.min(1, multiplier / multipliers[part])),
  );
  return { units: units.map((unit, i) => unit * factors[parts[i]]), value, multiplier };
}

/** Least squares on the entries' logarithms, by damped Jacobi sweeps. */
function unitsAt(
  program: Program,
  point: Point,
  parts: Int32Array,
): { units: Float64Array; curvatureWeights: Float64Array } {
  const { size, total } = program;
  const room = point.hessian.length + point.jacobian.length;
  const [rows, columns, logs] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  forEachEntry(program, point, (i, j, entry) => {
    rows[count] = i;
    columns[count] = j;
    logs[count] = Math.log(Math.abs(entry));
    if (Number.isFinite(logs[count])) count++;
  });
  const [scales, sums, weights, curvatures, curvatureWeights] = vectors(5, total);
  for (let sweep = 0; sweep < SCALING.sweeps; sweep++) {
    program.check();
    for (const each of [sums, weights, curvatures, curvatureWeights]) each.fill(0);
    for (let k = 0; k < count; k++) {
      const i = rows[k];
      const j = columns[k];
      const log = logs[k] + scales[i] + scales[j];
      const weight = log > 0 || sweep < SCALING.plainSweeps ? 1 : 1 / (1 + (log / SCALING.faint) ** 2) ** 2;
      sums[i] += weight * log;
      sums[j] += weight * log;
      weights[i] += weight;
      weights[j] += weight;
      if (i >= size) continue;
      curvatures[parts[i]] += weight * log;
      curvatureWeights[parts[i]] += weight;
    }
    // A cone keeps its shape only if its rows share one unit.
    for (const { cone, start } of program.cones) {
      for (const each of [sums, weights]) {
        const own = each.subarray(start, start + cone.dimension);
        own.fill(own.reduce((sum, term) => sum + term));
      }
    }
    // Every other sweep scales the variables against the rows, which leaves the Jacobian as it is.
    for (let i = 0; i < total; i++) {
      const part = parts[i];
      if (sweep % 2 && curvatureWeights[part] > 0)
        scales[i] += ((i < size ? -0.5 : 0.5) * curvatures[part]) / curvatureWeights[part];
      else if (weights[i] > 0) scales[i] -= (0.5 * sums[i]) / weights[i];
    }
  }
  return { units: scales.map((scale, i) => Math.exp(i < size ? scale : -scale)), curvatureWeights };
}
