import { zeros } from '@alm/core';
import type { ConeGroup } from './cone-group.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import type { Sparse } from './sparse.js';
import { transfer } from './vectors.js';

/** The inequalities, where W² = s/z. */
export class Inequalities implements ConeGroup {
  readonly degree: number;
  private readonly rows: Int32Array;
  private readonly a: Sparse;
  /** For each of them, W² + δ if it is kept, and otherwise the inverse. */
  private readonly weights: Float64Array;
  private point!: Point;

  constructor(
    { inequalities, a }: Program,
    private readonly plan: Plan,
  ) {
    this.degree = inequalities.length;
    this.rows = inequalities;
    this.a = a;
    this.weights = zeros(inequalities.length);
  }

  updateScaling(point: Point, delta: Float64Array): boolean {
    const { rows, weights } = this;
    const { ofRow } = this.plan;
    const { s, z } = (this.point = point);
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      if (!(s[i] > 0 && z[i] > 0)) return false;
      const weight = s[i] / z[i] + delta[i];
      weights[e] = ofRow[i] >= 0 ? weight : 1 / weight;
    }
    return true;
  }

  assemble(matrix: ReducedMatrix): void {
    const { rows, weights } = this;
    const { start, index, values } = this.a;
    const { ofRow, ofVariable } = this.plan;
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      if (ofRow[i] >= 0) {
        matrix.add(ofRow[i], ofRow[i], -weights[e]);
        continue;
      }
      for (let k = start[i], end = start[i + 1]; k < end; k++) {
        const factor = values[k] * weights[e];
        for (let l = k; l < end; l++) matrix.add(ofVariable[index[l]], ofVariable[index[k]], factor * values[l]);
      }
    }
  }

  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    const { rows, weights } = this;
    const { ofRow } = this.plan;
    const { s, z } = this.point;
    const { s: ds, z: dz } = predicted ?? this.point;
    const correcting = predicted ? 1 : 0;
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      const wanted = (tau - correcting * ds[i] * dz[i]) / z[i] - s[i] - r[i];
      out[i] = ofRow[i] >= 0 ? wanted : wanted * weights[e];
    }
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    const { rows, weights } = this;
    for (let e = 0; e < rows.length; e++) out[rows[e]] = weights[e] * v[rows[e]];
  }

  maxStep(v: Float64Array, dv: Float64Array, limit: number): number {
    const { rows } = this;
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      if (v[i] + limit * dv[i] < 0) limit = -v[i] / dv[i];
    }
    return limit;
  }

  minEigenvalue(v: Float64Array, scales: Float64Array): number {
    return this.rows.reduce((least, i) => Math.min(least, v[i] * scales[i]), Infinity);
  }

  identity(out: Float64Array): void {
    const { rows } = this;
    for (let e = 0; e < rows.length; e++) out[rows[e]] = 1;
  }
}

/** The equalities, where s = 0 and z is free. They are always kept. */
export class Equalities implements ConeGroup {
  readonly degree = 0;
  private delta!: Float64Array;

  constructor(
    private readonly rows: Int32Array,
    private readonly ofRow: Int32Array,
  ) {}

  updateScaling(_point: Point, delta: Float64Array): boolean {
    this.delta = delta;
    return true;
  }

  assemble(matrix: ReducedMatrix): void {
    const { rows, ofRow, delta } = this;
    for (let e = 0; e < rows.length; e++) matrix.add(ofRow[rows[e]], ofRow[rows[e]], -delta[rows[e]]);
  }

  rightHandSide(_tau: number, _predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    transfer(-1, r, this.rows, out, this.rows);
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    const { rows, delta } = this;
    for (let e = 0; e < rows.length; e++) out[rows[e]] = delta[rows[e]] * v[rows[e]];
  }

  maxStep(_v: Float64Array, _dv: Float64Array, limit: number): number {
    return limit;
  }

  minEigenvalue(): number {
    return Infinity;
  }

  identity(): void {}
}
