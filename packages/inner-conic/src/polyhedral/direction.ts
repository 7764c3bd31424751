import { zeros } from '@alm/core';
import type { Iterate } from './iterate.js';

/** A step from an iterate, with how far the primal and the dual part can go before a side is reached. */
export class Direction {
  readonly xy: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  /** The s·z that it aims at, to first order. */
  readonly target: Float64Array;
  /** The right-hand side of its equations. */
  readonly rhs: Float64Array;
  primalReach = Infinity;
  dualReach = Infinity;

  constructor(size: number, sides: number) {
    this.xy = zeros(size);
    this.rhs = zeros(size);
    this.s = zeros(sides);
    this.z = zeros(sides);
    this.target = zeros(sides);
  }

  /** The shares of its two parts that can be taken, together. */
  get length(): number {
    return Math.min(1, this.primalReach) + Math.min(1, this.dualReach);
  }

  /** Makes it the predictor, which aims at s·z = 0. */
  withoutTarget(): this {
    this.target.fill(0);
    return this;
  }
}

/**
 * Eliminates the sides from Newton's equations. With r a side's residual,
 *
 *     ds = sign·dv + δ·dz + r,   z·ds + s·dz = target − s·z
 *
 * give dz = g − d·sign·dv, where d = z/(s + δz) and g = (target − z(s + r))/(s + δz). Let D = Σd and h = Σ sign·g over
 * the sides of an entry of v. A variable gets D on its diagonal and h on the right. A row gets −1/D and h/D.
 */
export class Elimination {
  /** 1/(s + δz). */
  private readonly inverse: Float64Array;
  /** D for a variable, and 1/D for a row with sides. */
  private readonly diagonal: Float64Array;
  private readonly change: Float64Array;

  constructor(private readonly iterate: Iterate) {
    this.inverse = zeros(iterate.s.length);
    this.diagonal = zeros(iterate.xy.length);
    this.change = zeros(iterate.xy.length);
  }

  /** Writes the diagonal of the equations' matrix. */
  writeDiagonal(out: Float64Array): void {
    const { inverse, diagonal } = this;
    const { s, z, sideDelta, equalityDelta, program } = this.iterate;
    const { n, at } = program;
    const own = program.diagonal;
    diagonal.fill(0);
    for (let k = 0; k < at.length; k++) diagonal[at[k]] += z[k] * (inverse[k] = 1 / (s[k] + sideDelta[k] * z[k]));
    for (let j = 0; j < n; j++) out[j] = own[j] + diagonal[j];
    for (let i = 0; i < equalityDelta.length; i++) out[n + i] = -equalityDelta[i];
    for (let i = n + equalityDelta.length; i < diagonal.length; i++) out[i] = -(diagonal[i] = 1 / diagonal[i]);
  }

  /** Works out a direction's right-hand side from its target, and leaves g in its `z`. */
  reduce({ rhs, target, z: g }: Direction): void {
    const { inverse, diagonal } = this;
    const { s, z, residual, sideResidual, program } = this.iterate;
    const { n, b, at, sign } = program;
    for (let i = 0; i < rhs.length; i++) rhs[i] = -residual[i];
    for (let k = 0; k < at.length; k++)
      rhs[at[k]] += sign[k] * (g[k] = (target[k] - z[k] * (s[k] + sideResidual[k])) * inverse[k]);
    for (let i = n + b.length; i < rhs.length; i++) rhs[i] *= diagonal[i];
  }

  /** Completes a direction whose `xy` has been solved for. */
  expand(direction: Direction): void {
    const { inverse, diagonal, change } = this;
    const { s, z, sideResidual, sideDelta, program } = this.iterate;
    const { n, b, at, sign } = program;
    const { xy, rhs, target, s: ds, z: dz } = direction;
    for (let j = 0; j < n; j++) change[j] = xy[j];
    for (let i = n + b.length; i < xy.length; i++) change[i] = rhs[i] + xy[i] * diagonal[i];
    let primal = Infinity;
    let dual = Infinity;
    for (let k = 0; k < at.length; k++) {
      const move = sign[k] * change[at[k]] + sideResidual[k];
      const dualMove = (dz[k] = (target[k] - z[k] * (s[k] + move)) * inverse[k]);
      const primalMove = (ds[k] = move + sideDelta[k] * dualMove);
      if (primalMove * primal < -s[k]) primal = -s[k] / primalMove;
      if (dualMove * dual < -z[k]) dual = -z[k] / dualMove;
    }
    direction.primalReach = primal;
    direction.dualReach = dual;
  }
}
