import { seededRandom, zeros } from '@alm/core';
import { DenseSystem } from './dense-system.js';
import { Householder } from './householder.js';
import { Model } from './model.js';
import type { Point, Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';

/**
 * Variable projection (Golub and Pereyra). The variables in which the residuals are linear, such as amplitudes and
 * offsets, are solved for at every trial point. With those variables undamped, the steps of the others are Kaufman's.
 */
export class Projection {
  private readonly model: Model;
  private readonly solved: Point;
  private readonly indices: number[];
  private readonly basisChange: Householder;

  constructor(
    private readonly residuals: Residuals,
    readonly linear: Uint8Array,
  ) {
    this.model = new Model(residuals, new DenseSystem(residuals));
    this.solved = residuals.newPoint();
    this.indices = [...linear.keys()].filter((j) => linear[j]);
    this.basisChange = new Householder(this.indices.length, this.indices.length);
  }

  /** Moves the linear variables of a point that has been evaluated to their best values, and evaluates it there. */
  apply(point: Point): void {
    const { residuals, model, solved } = this;
    if (point.cost === Infinity || !residuals.differentiate(point)) return;
    for (let round = 0; round < SETTINGS.projectionRounds; round++) {
      const before = point.cost;
      model.begin(point, false, this.linear);
      if (!model.solveDamped(0, point.norms)) return;
      model.solveWithinBounds();
      residuals.move(point.x, 1, model.step, solved);
      if (!(residuals.decrease(point, solved) > 0)) return;
      point.x.set(solved.x);
      point.rows.set(solved.rows);
      point.residuals.set(solved.residuals);
      point.cost = solved.cost;
      if (point.cost > Number.EPSILON * before) return;
      residuals.addTransposed(point, 1, point.residuals, point.gradient.fill(0));
    }
  }

  /**
   * Whether the linear variables' columns have the opposite orientation at two points. They are then dependent somewhere
   * between, where the variables are infinite: two rates have passed each other, or a width has changed its sign.
   */
  reverses(from: Point, to: Point): boolean {
    const { residuals, model, indices, basisChange } = this;
    const { x: unit, rows: column, gradient: coordinates } = this.solved;
    const order = indices.length;
    model.begin(to, false, this.linear);
    model.solveDamped(0, to.norms);
    indices.forEach((j, k) => {
      unit.fill(0)[j] = -1 / (from.norms[j] || 1);
      residuals.multiply(from, unit, column);
      model.system.solve(column, undefined, coordinates);
      indices.forEach((i, row) => (basisChange.entries[k * order + row] = coordinates[i] * to.norms[i]));
    });
    let determinant = 1;
    for (let k = 0; k < order; k++) {
      basisChange.eliminate(k, order, order);
      // Each reflection has the determinant −1.
      const pivot = -basisChange.entries[k * order + k];
      determinant *= Math.abs(pivot) > SETTINGS.noisyRankTolerance ? Math.sign(pivot) : 0;
    }
    return determinant < 0;
  }
}

/**
 * Finds variables in which the rows are jointly linear, by taking a long step in one more of them at a time.
 * It gives nothing if there are none, or no others.
 */
export function findLinear(residuals: Residuals, point: Point): Uint8Array | undefined {
  const { size, box } = residuals;
  const { x, norms, rows } = point;
  const linear = new Uint8Array(size);
  const step = zeros(size);
  const change = zeros(rows.length);
  const trial = residuals.newPoint();
  const random = seededRandom(1);
  for (let j = 0; j < size; j++) {
    if (norms[j] === 0) continue;
    const length = Math.max(Math.abs(x[j]), Math.sqrt(point.cost) / norms[j]);
    const [below, above] = [Math.min(length, x[j] - box.lower[j]), Math.min(length, box.upper[j] - x[j])];
    step[j] = (0.5 + 0.5 * random()) * (above >= below ? above : -below);
    residuals.move(x, 1, step, trial);
    residuals.multiply(point, step, change);
    let error = 0;
    for (let i = 0; i < rows.length; i++) error += (trial.rows[i] - rows[i] - change[i]) ** 2;
    if (Math.sqrt(error) <= SETTINGS.linearity * norms[j] * Math.abs(step[j])) linear[j] = 1;
    else step[j] = 0;
  }
  return linear.includes(0) && linear.includes(1) ? linear : undefined;
}
