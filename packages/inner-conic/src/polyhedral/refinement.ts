import { addScaled, zeros } from '@alm/core';
import { settings } from './settings.js';
import type { System } from './system.js';

/** Takes the shifts and the rounding errors out of a solution, by generalised conjugate residuals, which never make it worse. */
export class Refinement {
  /** What the shifts of x and of y had caused and what is left, as shares of the error that was allowed. */
  primalShiftError = NaN;
  dualShiftError = NaN;
  errorLeft = NaN;
  /** Rounding had caused more than either shift. */
  roundingPrevails = false;
  private readonly residual: Float64Array;
  /** The corrections, and their images under K, in turns. */
  private readonly basis: Float64Array[] = [];

  constructor(private readonly system: System) {
    this.residual = zeros(system.shift.length);
  }

  /** Improves `solution` until no entry of weights·(rhs − K·solution) exceeds `allowed`. Returns whether one did. */
  improve(rhs: Float64Array, solution: Float64Array, weights: Float64Array, allowed: number): boolean {
    const { residual } = this;
    this.system.multiply(solution, residual);
    let error = subtract(rhs, 1, residual, weights, residual);
    if (error <= allowed) return false;
    this.attributeError(solution, weights, allowed);
    for (let round = 0, last = Infinity; round < settings.refinement.rounds && error > allowed; round++) {
      error = this.correct(round, solution, weights);
      if (error > settings.refinement.stall * last) break;
      last = error;
    }
    this.errorLeft = error / allowed;
    return true;
  }

  /** Returns the new error. */
  private correct(round: number, solution: Float64Array, weights: Float64Array): number {
    const { residual, basis, system } = this;
    const move = (basis[2 * round] ??= zeros(residual.length));
    const image = (basis[2 * round + 1] ??= zeros(residual.length));
    system.solve(residual, move);
    system.multiply(move, image);
    for (let before = 0; before < round; before++) {
      const share = shareOf(image, basis[2 * before + 1], weights);
      addScaled(image, -share, basis[2 * before + 1]);
      addScaled(move, -share, basis[2 * before]);
    }
    const length = shareOf(residual, image, weights);
    if (!Number.isFinite(length)) return NaN;
    addScaled(solution, length, move);
    return subtract(residual, length, image, weights, residual);
  }

  /** With exact factors the residual would be the shifts times the solution. */
  private attributeError(solution: Float64Array, weights: Float64Array, allowed: number): void {
    const { residual } = this;
    const { shift, n } = this.system;
    let primal = 0;
    let dual = 0;
    let rounding = 0;
    for (let i = 0; i < residual.length; i++) {
      const expected = (i < n ? shift[i] : -shift[i]) * solution[i];
      if (i < n) primal = Math.max(primal, Math.abs(expected) * weights[i]);
      else dual = Math.max(dual, Math.abs(expected) * weights[i]);
      rounding = Math.max(rounding, Math.abs(residual[i] - expected) * weights[i]);
    }
    this.primalShiftError = primal / allowed;
    this.dualShiftError = dual / allowed;
    this.roundingPrevails = !(rounding < Math.max(primal, dual));
  }
}

/** Writes a − share·b, and returns its largest entry times its weight, which is infinite if one is NaN. */
function subtract(a: Float64Array, share: number, b: Float64Array, weights: Float64Array, out: Float64Array): number {
  let most = 0;
  for (let i = 0; i < out.length; i++) {
    const error = Math.abs((out[i] = a[i] - share * b[i])) * weights[i];
    if (!(error <= most)) most = error > most ? error : Infinity;
  }
  return most;
}

/** The multiple of b that is nearest to a, in the norm that the weights give. */
function shareOf(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let product = 0;
  let square = 0;
  for (let i = 0; i < a.length; i++) {
    const weighted = b[i] * weights[i] * weights[i];
    product += a[i] * weighted;
    square += b[i] * weighted;
  }
  return product / square;
}
