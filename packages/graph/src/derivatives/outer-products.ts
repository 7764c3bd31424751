import { Gradients } from './gradients.js';
import { times } from './rules.js';
import type { Tape } from './tape.js';

/** The fields of a stroke: what one outer product adds to one row, weight·values[Factor]·values[Begin…End). */
export enum Stroke {
  Pair,
  Factor,
  Begin,
  End,
  Size,
}

/**
 * The lower triangle of Σ weightₚ·(∇a∇bᵀ + ∇b∇aᵀ) over pairs p = (a, b) of slots, with one product only if a = b. It is
 * formed row by row in a dense workspace, so that its storage grows with the gradients and not with their products.
 */
export class OuterProducts {
  readonly gradients: Gradients;
  /** Row i has the strokes from `rowStart[i]` up to `rowStart[i + 1]`, in steps of `Stroke.Size`. */
  readonly rowStart: Int32Array;
  strokes: Int32Array;
  private readonly row: Float64Array;

  /** `pairs` holds a and b for each pair in turn. Only the pairs listed in `used` count. */
  constructor(
    private readonly tape: Tape,
    private readonly pairs: readonly number[],
    private readonly used: readonly number[],
  ) {
    this.gradients = new Gradients(tape);
    this.strokes = this.rowStart = tape.arena.ints(tape.variables + 1);
    this.row = tape.arena.floats(tape.variables);
  }

  /** Plans the strokes. Gives up if they would take more than `budget` multiplications. */
  plan(budget: number): boolean {
    const { tape, pairs, used, gradients, rowStart } = this;
    for (let u = 0; u < 2 * used.length; u++) gradients.choose(pairs[2 * used[u >> 1] + (u & 1)]);
    if (!gradients.plan(budget)) return false;
    const { begin, end } = gradients;
    let products = 0;
    for (let u = 0; u < used.length; u++) {
      const a = pairs[2 * used[u]];
      const b = pairs[2 * used[u] + 1];
      products += (end[a] - begin[a]) * (end[b] - begin[b]) * (a === b ? 0.5 : 1);
    }
    if (products > budget) return false;

    this.visitStrokes(false);
    for (let i = 0; i < tape.variables; i++) rowStart[i + 1] += rowStart[i];
    this.strokes = tape.arena.ints(rowStart[tape.variables]);
    this.visitStrokes(true);
    return true;
  }

  /** Writes the rows that have strokes. Row i has the entries from `entryStart[i]` up to `entryStart[i + 1]`. */
  evaluate(weights: Float64Array, entryStart: Int32Array, entryColumns: Int32Array, entries: Float64Array): void {
    const { rowStart, strokes, row } = this;
    const { values, columns } = this.gradients;
    for (let i = 0; i < row.length; i++) {
      const last = rowStart[i + 1];
      if (rowStart[i] === last) continue;
      for (let s = rowStart[i]; s < last; s += Stroke.Size) {
        const factor = times(weights[strokes[s + Stroke.Pair]], values[strokes[s + Stroke.Factor]]);
        if (factor === 0) continue;
        const end = strokes[s + Stroke.End];
        let q = strokes[s + Stroke.Begin];
        // A finite factor needs no care about zeros.
        if (factor - factor === 0) for (; q < end; q++) row[columns[q]] += factor * values[q];
        for (; q < end; q++) row[columns[q]] += times(factor, values[q]);
      }
      for (let q = entryStart[i], end = entryStart[i + 1]; q < end; q++) {
        entries[q] += row[entryColumns[q]];
        row[entryColumns[q]] = 0;
      }
    }
  }

  /** A counting sort by row: the first visit counts, and the second fills each row from its end. */
  private visitStrokes(fill: boolean): void {
    const { pairs, used, rowStart, strokes } = this;
    const { begin, end, columns } = this.gradients;
    for (let u = 0; u < 2 * used.length; u++) {
      const p = 2 * used[u >> 1] + (u & 1);
      const a = pairs[p];
      const b = pairs[p ^ 1];
      if (a === b && (p & 1) === 1) continue;
      const first = begin[b];
      let last = first;
      for (let q = begin[a]; q < end[a]; q++) {
        const i = columns[q];
        while (last < end[b] && columns[last] <= i) last++;
        if (last === first) continue;
        if (fill) {
          const s = (rowStart[i] -= Stroke.Size);
          strokes[s + Stroke.Pair] = p >> 1;
          strokes[s + Stroke.Factor] = q;
          strokes[s + Stroke.Begin] = first;
          strokes[s + Stroke.End] = last;
        } else rowStart[i] += Stroke.Size;
      }
    }
  }
}
