import type { ConeGroup } from './cone-group.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';

/** The equalities, where s = 0, and the inequalities, where W² = s/z. */
export class Scalars implements ConeGroup {
  readonly degree: number;
  private point!: Point;
  private delta!: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly plan: Plan,
  ) {
    this.degree = program.inequalities.length;
  }

  updateScaling(point: Point, delta: Float64Array): boolean {
    this.point = point;
    this.delta = delta;
    return this.program.inequalities.every((i) => point.s[i] > 0 && point.z[i] > 0);
  }

  /** W² + δ. */
  private diagonal(i: number): number {
    return this.point.s[i] / this.point.z[i] + this.delta[i];
  }

  assemble(matrix: ReducedMatrix): void {
    const { equalities, inequalities, a } = this.program;
    const { ofRow, ofVariable } = this.plan;
    for (let e = 0; e < equalities.length; e++) {
      matrix.add(ofRow[equalities[e]], ofRow[equalities[e]], -this.delta[equalities[e]]);
    }
    for (let e = 0; e < inequalities.length; e++) {
      const i = inequalities[e];
      if (ofRow[i] >= 0) {
        matrix.add(ofRow[i], ofRow[i], -this.diagonal(i));
        continue;
      }
      for (let k = a.start[i], end = a.start[i + 1]; k < end; k++) {
        const factor = a.values[k] / this.diagonal(i);
        for (let l = k; l < end; l++) matrix.add(ofVariable[a.index[l]], ofVariable[a.index[k]], factor * a.values[l]);
      }
    }
  }

  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    const { equalities, inequalities } = this.program;
    const { s, z } = this.point;
    for (let e = 0; e < equalities.length; e++) out[equalities[e]] = -r[equalities[e]];
    for (let e = 0; e < inequalities.length; e++) {
      const i = inequalities[e];
      const wanted = (predicted ? tau - predicted.s[i] * predicted.z[i] : tau) / z[i] - s[i] - r[i];
      out[i] = this.plan.ofRow[i] >= 0 ? wanted : wanted / this.diagonal(i);
    }
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    const { equalities, inequalities } = this.program;
    for (let e = 0; e < equalities.length; e++) out[equalities[e]] = this.delta[equalities[e]] * v[equalities[e]];
    for (let e = 0; e < inequalities.length; e++) {
      const i = inequalities[e];
      out[i] = this.plan.ofRow[i] >= 0 ? v[i] * this.diagonal(i) : v[i] / this.diagonal(i);
    }
  }

  maxStep(v: Float64Array, dv: Float64Array, limit: number): number {
    const { inequalities } = this.program;
    for (let e = 0; e < inequalities.length; e++) {
      const i = inequalities[e];
      if (v[i] + limit * dv[i] < 0) limit = -v[i] / dv[i];
    }
    return limit;
  }

  minEigenvalue(v: Float64Array, scales: Float64Array): number {
    return this.program.inequalities.reduce((least, i) => Math.min(least, v[i] * scales[i]), Infinity);
  }

  identity(out: Float64Array): void {
    for (const i of this.program.inequalities) out[i] = 1;
  }
}
