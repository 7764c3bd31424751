// The matrix of the linearised optimality conditions, in the free variables and the multipliers of the rows that hold.
//
// For a cone, y = Π(y + c·μ) gives dy = D·(dy + c·dμ). With dμ = ν + b that is dy − c·D·ν = 0 and dy + c·b = 0, which
// keeps the matrix symmetric and needs neither the inverse of D nor its eigenvectors.
import { writeDerivative, type ConeState } from './cones.js';
import { Unsettled } from './no-derivative.js';
import type { Point, Program } from './program.js';
import { SCALING, SYSTEM } from './settings.js';
import type { Matrix } from './singular-solver.js';
import { forEachEntry } from './components.js';

/** Which constraints hold. */
export interface ActiveSet {
  /** By variable and row: −1 at the lower bound, 1 at the upper or for an equality, and otherwise 0. */
  readonly sides: Int8Array;
  readonly cones: readonly ConeState[];
}

export interface KktMatrix extends Matrix {
  /** By variable and row: its unknown, or −1. For a row of a cone that is ν, and b is in `twins`. */
  readonly places: Int32Array;
  readonly twins: Int32Array;
  /** The matrix is S·K·S, with this diagonal S. */
  readonly scales: Float64Array;
}

export function kktMatrix(program: Program, point: Point, { sides, cones }: ActiveSet, units: Float64Array): KktMatrix {
  const [places, twins] = [new Int32Array(program.total).fill(-1), new Int32Array(program.total).fill(-1)];
  const unknowns = { signs: [] as number[], scales: [] as number[] };
  const unknown = (sign: number, scale: number): number => (unknowns.signs.push(sign), unknowns.scales.push(scale) - 1);
  const triplets = { rows: [] as number[], columns: [] as number[], entries: [] as number[] };
  function add(i: number, j: number, entry: number): void {
    if (entry === 0) return;
    triplets.rows.push(i);
    triplets.columns.push(j);
    triplets.entries.push(entry);
  }

  sides.forEach((side, i) => {
    if (i < program.size ? side === 0 : side !== 0) {
      places[i] = i < program.size ? unknown(1, units[i]) : unknown(-1, 1 / units[i]);
    }
  });
  const plain = unknowns.signs.length;
  for (const state of cones) {
    const { start, c, z } = state;
    for (let i = start; i < start + z.length; i++) {
      twins[i] = unknown(1, 1 / units[i]);
      add(twins[i], twins[i], c);
    }
    const first = unknowns.signs.length;
    for (let i = start; i < start + z.length; i++) places[i] = unknown(-1, 1 / units[i]);
    const extend = (sign: number): number => unknown(sign, 1 / Math.sqrt(c)) - first;
    writeDerivative(program, state, (i, j, entry) => add(first + i, first + j, entry), extend);
  }
  forEachEntry(program, point, (i, j, entry) => {
    if (places[i] < 0 || places[j] < 0) return;
    if (!Number.isFinite(entry)) {
      const name = j < program.names.size ? ` in ${program.names.variable(j)}` : '';
      throw new Unsettled(`A function has no finite derivative${name} at the solution.`);
    }
    add(places[i], places[j], entry);
    if (twins[i] >= 0) add(twins[i], places[j], entry);
  });

  const size = unknowns.signs.length;
  const [rows, columns] = [triplets.rows, triplets.columns].map((indices) => {
    const all = new Int32Array(size + indices.length);
    for (let i = 0; i < size; i++) all[i] = i;
    all.set(indices, size);
    return all;
  });
  const entries = new Float64Array(rows.length);
  entries.set(triplets.entries, size);
  const scales = Float64Array.from(unknowns.scales);
  equilibrate(rows, columns, entries, scales);
  const signs = Int8Array.from(unknowns.signs);
  const shifts = Float64Array.from(signs, (sign, k) => (k >= plain ? 0 : sign > 0 ? 1 : -SYSTEM.dualShift));
  // Opposite shifts of ν and b cancel where D is the identity, so they add no curvature there.
  twins.forEach((twin, i) => {
    if (twin < 0) return;
    shifts[places[i]] = -SYSTEM.dualShift;
    shifts[twin] = SYSTEM.dualShift * (scales[twin] / scales[places[i]]) ** 2;
  });
  return { size, rows, columns, entries, signs, shifts, places, twins, scales };
}

/** Improves the scales so that the largest entry of each row is near 1, and applies them. */
function equilibrate(rows: Int32Array, columns: Int32Array, entries: Float64Array, scales: Float64Array): void {
  const most = new Float64Array(scales.length);
  for (let sweep = 0; sweep < SCALING.largestSweeps; sweep++) {
    most.fill(0);
    for (let k = 0; k < entries.length; k++) {
      const size = Math.abs(entries[k]) * scales[rows[k]] * scales[columns[k]];
      if (size > most[rows[k]]) most[rows[k]] = size;
      if (size > most[columns[k]]) most[columns[k]] = size;
    }
    for (let i = 0; i < scales.length; i++) if (most[i] > 0) scales[i] /= Math.sqrt(most[i]);
  }
  for (let k = 0; k < entries.length; k++) entries[k] *= scales[rows[k]] * scales[columns[k]];
}
