import { dot, zeros, type BoundPhi } from '@alm/core';
import type { Merit, SmoothTerm } from './merit.js';
import { fillRandom } from './random-vector.js';
import { settings } from './settings.js';

type Curvature = NonNullable<BoundPhi['curvature']>;

/** Vectors over all rows and all variables, which the terms share. */
export interface Scratch {
  readonly rows: Float64Array;
  readonly product: Float64Array;
  readonly columns: Float64Array;
}

/**
 * A term whose curvature C is not diagonal, such as one on a second-order or a matrix cone. C is never formed.
 * Either JᵀCJ is assembled over the few variables that the term touches, or a diagonal stands in for C in the
 * factorisation and conjugate gradients make up the difference.
 */
export class CurvedTerm {
  /** The variables of the assembled block. Empty if the term is matrix-free. */
  readonly touched: number[];
  readonly assembled: boolean;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly factors: { diagonal: Float64Array; vectors: Float64Array; weights: Float64Array } | undefined =
    undefined;
  private operator: ((v: Float64Array, out: Float64Array) => void) | undefined = undefined;

  constructor(
    private readonly merit: Merit,
    readonly term: SmoothTerm,
    private readonly curvature: Exclude<Curvature, { form: 'diagonal' }>,
    private readonly scratch: Scratch,
  ) {
    const { start, end } = term;
    const { rowStart, columns } = merit.jacobian;
    const touched = [...new Set(columns.subarray(rowStart[start], rowStart[end]))];
    this.assembled = touched.length <= settings.linearSystem.assemblyLimit;
    this.touched = this.assembled ? touched : [];
    this.input = scratch.rows.subarray(start, end);
    this.output = scratch.product.subarray(start, end);
    if (curvature.form === 'low-rank') {
      const [diagonal, vectors, weights] = [end - start, curvature.rank * (end - start), curvature.rank].map((length) =>
        zeros(length),
      );
      this.factors = { diagonal, vectors, weights };
    }
  }

  /** Takes the curvature at the merit function's current point, and writes the diagonal that stands in for it. */
  update(standIn: Float64Array): void {
    const { curvature, factors, input, output } = this;
    const { y, lambda, start, end } = this.term;
    if (curvature.form === 'operator') this.operator = curvature.at(y, lambda, this.merit.c);
    else if (factors) curvature.evaluate(y, lambda, this.merit.c, factors.diagonal, factors.vectors, factors.weights);
    if (this.assembled) standIn.fill(0, start, end);
    else if (factors) standIn.set(factors.diagonal, start);
    else {
      // A Rayleigh quotient estimates the mean eigenvalue.
      fillRandom(input);
      this.apply();
      standIn.fill(dot(input, output) / dot(input, input), start, end);
    }
  }

  /** scratch.product ← C·scratch.rows, on this term's rows. */
  apply(): void {
    const { input, output, factors } = this;
    if (!factors) return this.operator?.(input, output);
    const { diagonal, vectors, weights } = factors;
    const size = input.length;
    for (let i = 0; i < size; i++) output[i] = diagonal[i] * input[i];
    for (let k = 0; k < weights.length; k++) {
      let along = 0;
      for (let i = 0; i < size; i++) along += vectors[k * size + i] * input[i];
      along *= weights[k];
      for (let i = 0; i < size; i++) output[i] += along * vectors[k * size + i];
    }
  }

  /** Writes the lower triangle of JᵀCJ over `touched`, column by column from `at`, and returns where it ends. */
  assemble(values: Float64Array, at: number): number {
    const { merit, touched } = this;
    const { rows, product, columns } = this.scratch;
    const { start, end } = this.term;
    for (let a = 0; a < touched.length; a++) {
      for (const j of touched) columns[j] = 0;
      columns[touched[a]] = 1;
      merit.multiply(columns, rows, start, end);
      columns[touched[a]] = 0;
      this.apply();
      merit.addTransposed(product, columns, start, end);
      for (let b = a; b < touched.length; b++) values[at++] = columns[touched[b]];
    }
    return at;
  }

  /** out ← out + Jᵀ(C − standIn)J·d. */
  addRest(d: Float64Array, standIn: Float64Array, out: Float64Array): void {
    const { rows, product } = this.scratch;
    const { start, end } = this.term;
    this.merit.multiply(d, rows, start, end);
    this.apply();
    for (let i = start; i < end; i++) product[i] -= standIn[i] * rows[i];
    this.merit.addTransposed(product, out, start, end);
  }
}
