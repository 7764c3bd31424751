import type { PrimalDual } from './contracts.js';
import type { Point, Program } from './program.js';
import { SCALING } from './settings.js';

type Entries = Pick<Point, 'hessian' | 'jacobian'>;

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
