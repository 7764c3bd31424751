// Units in which the entries of the Hessian and the Jacobian are near 1, whatever units the user chose. In them a value is
// value/unit and a multiplier is multiplier·unit.
import type { PrimalDual } from './contracts.js';
import { sizesAt } from './products.js';
import type { Point, Program } from './program.js';
import { SCALING } from './settings.js';

type Entries = Pick<Point, 'hessian' | 'jacobian'>;

export interface Scale {
  readonly units: Float64Array;
  /** The largest value and the largest multiplier, in those units. */
  readonly value: number;
  readonly multiplier: number;
}

/** The values are taken to be at least `leastValues` times the multipliers. */
export function scaleAt(program: Program, point: Point, leastValues: number): Scale {
  const { units, curved } = unitsAt(program, point);
  const sizes = sizesAt(program, point);
  let [value, multiplier] = [0, 0];
  for (let i = 0; i < units.length; i++) {
    const isRow = i >= program.size;
    value = Math.max(value, Math.abs(point.values[i]) / units[i] || 0);
    multiplier = Math.max(multiplier, (isRow ? Math.abs(point.multipliers[i]) : sizes.multipliers[i]) * units[i]);
  }
  [value, multiplier] = [Math.max(value, leastValues * multiplier) || multiplier || 1, multiplier || value || 1];
  // Only curvature ties the values' units to the multipliers'. That of a cone is about multiplier/value.
  if (curved && !(program.cones.length > 0 && multiplier > value)) return { units, value, multiplier };
  const factor = Math.sqrt(value / multiplier);
  return { units: units.map((unit) => unit * factor), value: value / factor, multiplier: value / factor };
}

/** Least squares on the entries' logarithms, by damped Jacobi sweeps. */
function unitsAt(program: Program, point: Point): { units: Float64Array; curved: boolean } {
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
  const [scales, sums, weights] = [new Float64Array(total), new Float64Array(total), new Float64Array(total)];
  let curved = false;
  for (let sweep = 0; sweep < SCALING.sweeps; sweep++) {
    program.check();
    let [curvature, curvatureWeight] = [0, 0];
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
      curvature += weight * log;
      curvatureWeight += weight;
    }
    curved = curvatureWeight > 0;
    // Every other sweep scales the variables against the rows, which leaves the Jacobian as it is.
    const balances = curved && sweep % 2 === 1;
    for (let i = 0; i < total; i++) {
      if (balances) scales[i] += ((i < size ? -0.5 : 0.5) * curvature) / curvatureWeight;
      else if (weights[i] > 0) scales[i] -= (0.5 * sums[i]) / weights[i];
      sums[i] = weights[i] = 0;
    }
  }
  return { units: scales.map((scale, i) => Math.exp(i < size ? scale : -scale)), curved };
}

/** Visits the entries of the Hessian and the Jacobian that are not 0, with the rows numbered after the variables. */
export function forEachEntry(
  program: Program,
  { hessian, jacobian }: Entries,
  visit: (i: number, j: number, entry: number) => void,
): void {
  const { size, total } = program;
  const { rows, columns: mates } = program.hessian;
  for (let k = 0; k < hessian.length; k++) if (hessian[k] !== 0) visit(rows[k], mates[k], hessian[k]);
  const { rowStart, columns } = program.jacobian;
  for (let i = size; i < total; i++) {
    for (let k = rowStart[i - size]; k < rowStart[i - size + 1]; k++) {
      if (jacobian[k] !== 0) visit(i, columns[k], jacobian[k]);
    }
  }
}

/** The groups of variables and rows that bear on one another, each named by one of its members. */
export function componentsOf(program: Program, point: Entries, isLinked: (index: number) => boolean): Int32Array {
  const parents = new Int32Array(program.total).map((_, i) => i);
  const linked = new Uint8Array(program.total).map((_, i) => +isLinked(i));
  function root(i: number): number {
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  }
  const join = (i: number, j: number): unknown => linked[i] && linked[j] && (parents[root(i)] = root(j));
  forEachEntry(program, point, join);
  for (const { cone, start } of program.cones) for (let i = 1; i < cone.dimension; i++) join(start + i, start);
  return parents.map((_, i) => root(i));
}

/** For each value and multiplier, the largest of the `sizes` in its component, in its own units. */
export function levelsOf(sizes: PrimalDual, units: Float64Array, components: Int32Array): PrimalDual {
  const [values, multipliers] = [new Float64Array(units.length), new Float64Array(units.length)];
  for (let i = 0; i < units.length; i++) {
    const c = components[i];
    values[c] = Math.max(values[c], sizes.values[i] / units[i]);
    multipliers[c] = Math.max(multipliers[c], sizes.multipliers[i] * units[i]);
  }
  const { crossShare } = SCALING;
  return {
    values: units.map((unit, i) => (values[components[i]] + crossShare * multipliers[components[i]]) * unit),
    multipliers: units.map((unit, i) => (multipliers[components[i]] + crossShare * values[components[i]]) / unit),
  };
}
