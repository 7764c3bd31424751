import { seededRandom } from '@alm/core';
import type { SymmetricPattern } from '@alm/linalg';

export interface KktSystem extends SymmetricPattern {
  readonly values: Float64Array;
}

type Add = (i: number, j: number, value: number) => void;

/** [H, Jᵀ; J, −D] as late in an interior method, with `fill` adding the entries off the diagonal. */
function kkt(n: number, m: number, fill: (add: Add, random: () => number) => void): KktSystem {
  const random = seededRandom(1);
  const [rows, columns, values]: number[][] = [[], [], []];
  const add: Add = (i, j, value) => void (rows.push(i), columns.push(j), values.push(value));
  for (let i = 0; i < n; i++) add(i, i, m === 0 ? 7 : 10 ** (6 * random() - 4));
  for (let i = n; i < n + m; i++) add(i, i, -1e-8);
  fill(add, random);
  return {
    size: n + m,
    rows: Int32Array.from(rows),
    columns: Int32Array.from(columns),
    signs: Int8Array.from({ length: n + m }, (_, i) => (i < n ? 1 : -1)),
    values: Float64Array.from(values),
  };
}

const nodesOf = (sides: number[]): number => sides.reduce((a, b) => a * b);

function neighbours(sides: number[], visit: (i: number, j: number) => void): void {
  for (let i = 0; i < nodesOf(sides); i++) {
    for (let axis = 0, stride = 1; axis < sides.length; stride *= sides[axis++]) {
      if (Math.floor(i / stride) % sides[axis] > 0) visit(i, i - stride);
    }
  }
}

const mesh = (...sides: number[]): KktSystem =>
  kkt(nodesOf(sides), 0, (add) => neighbours(sides, (i, j) => add(i, j, -1)));

const meshControl = (side: number, n = side * side): KktSystem =>
  kkt(n, n, (add) => {
    for (let i = 0; i < n; i++) add(n + i, i, 4);
    neighbours([side, side], (i, j) => (add(n + i, j, -1), add(n + j, i, -1)));
  });

const control = (steps: number): KktSystem =>
  kkt(2 * steps + 1, steps, (add) => {
    for (let t = 0; t < steps; t++) [1, 0.01, -1].forEach((value, k) => add(2 * steps + 1 + t, 2 * t + k, value));
  });

const scattered = (n: number, m: number, perRow: number): KktSystem =>
  kkt(n, m, (add, random) => {
    for (let i = n; i < n + m; i++) for (let k = 0; k < perRow; k++) add(i, Math.floor(n * random()), random() - 0.5);
  });

const full = (n: number, m: number): KktSystem =>
  kkt(n, m, (add, random) => {
    for (let i = 0; i < n + m; i++) for (let j = 0; j < Math.min(i, n); j++) add(i, j, random() - 0.5);
    for (let i = 0; i < n; i++) add(i, i, Math.sqrt(n));
  });

export const KKT_SYSTEMS: Readonly<Record<string, () => KktSystem>> = {
  'dense 6': () => full(4, 2),
  'dense 40': () => full(30, 10),
  'dense 200': () => full(150, 50),
  'dense 2000': () => full(1500, 500),
  'scattered 15': () => scattered(10, 5, 3),
  'scattered 30': () => scattered(20, 10, 3),
  'scattered 150': () => scattered(100, 50, 4),
  'scattered 15,000': () => scattered(10_000, 5000, 4),
  'control 451': () => control(150),
  'control 15,001': () => control(5000),
  'control 198,001': () => control(66_000),
  'mesh 100²': () => mesh(100, 100),
  'mesh 400²': () => mesh(400, 400),
  'mesh 30³': () => mesh(30, 30, 30),
  'mesh control 2 × 70²': () => meshControl(70),
};
