// A plain function as a curve, with slopes by central differences.
import { AlmError, vectors, type Box } from '@alm/core';
import type { Block, Curve } from './curve.js';
import { spreadRows } from './objective/sample.js';
import { SETTINGS } from './settings.js';

type Parameters = Record<string, number>;

/** A user's function, with the names and the bounds of its parameters. It is never called outside those bounds. */
export interface RowFunction {
  readonly call: (row: never, parameters: never) => unknown;
  readonly names: readonly string[];
  readonly box: Box;
}

export class FunctionCurve implements Curve {
  readonly exact = false;
  private readonly block: Block;
  private readonly steps: Float64Array;
  private readonly stepsAt: Float64Array;

  constructor(
    private readonly source: RowFunction,
    private readonly rowAt: (i: number) => object,
    readonly count: number,
  ) {
    const size = source.names.length;
    const [values, ...slopes] = vectors(size + 1, Math.min(count, SETTINGS.blockRows));
    this.block = { values, slopes, curvatures: [] };
    [this.steps, this.stepsAt] = vectors(2, size);
  }

  at(x: Float64Array, order: number, linear?: readonly number[]): (begin: number, length: number) => Block {
    const { block, steps, stepsAt } = this;
    const centre = this.named(x);
    const isNear = (value: number, j: number): boolean =>
      steps[j] > 0 && Math.abs(value - stepsAt[j]) <= SETTINGS.differences.reach * steps[j];
    if (order > 0 && !linear && !x.every(isNear)) this.chooseSteps(x);
    const wanted = order > 0 ? (linear ?? [...x.keys()]) : [];
    const stencils = wanted.map((j) => this.stencil(x, j, linear ? Math.abs(x[j]) || 1 : steps[j]));
    return (begin, length) => {
      for (let i = 0; i < length; i++) {
        const row = this.rowAt(begin + i);
        const value = (block.values[i] = this.predict(row, centre));
        for (let j = 0; j < stencils.length; j++) {
          const { first, second, a, b } = stencils[j];
          // The slope at 0 of the parabola through the three points.
          const riseA = this.predict(row, first) - value;
          const riseB = this.predict(row, second) - value;
          const slope = ((riseA * b) / a - (riseB * a) / b) / (b - a);
          block.slopes[wanted[j]][i] = a === 0 ? 0 : slope === slope ? slope : riseA === riseA ? riseA / a : riseB / b;
        }
      }
      return block;
    };
  }

  select(rows: Int32Array): Curve {
    return new FunctionCurve(this.source, (i) => this.rowAt(rows[i]), rows.length);
  }

  private predict(row: object, parameters: Parameters): number {
    const value = this.source.call(row as never, parameters as never);
    if (typeof value === 'number') return value;
    throw new AlmError('invalid-problem', `must return a number, not ${typeof value}`, { path: 'formula' });
  }

  private named(x: Float64Array, moved = -1, to = 0): Parameters {
    return Object.fromEntries(this.source.names.map((name, j) => [name, j === moved ? to : x[j]]));
  }

  /** Two points at the distances a and b from x along one axis: on either side, or beside a bound on the same side. */
  private stencil(
    x: Float64Array,
    j: number,
    step: number,
  ): Record<'first' | 'second', Parameters> & Record<'a' | 'b', number> {
    const { lower, upper } = this.source.box;
    const [below, above] = [x[j] - lower[j], upper[j] - x[j]];
    const central = Math.min(below, above) >= step;
    const h = central || above >= below ? Math.min(step, above / (central ? 1 : 2)) : -Math.min(step, below / 2);
    const within = (value: number): number => Math.min(upper[j], Math.max(lower[j], value));
    const [first, second] = [within(x[j] + h), within(x[j] + (central ? -h : 2 * h))];
    return { first: this.named(x, j, first), second: this.named(x, j, second), a: first - x[j], b: second - x[j] };
  }

  /** A parameter's size says little of a good step: it may be 0, or a timestamp. So steps are tried on a few rows. */
  private chooseSteps(x: Float64Array): void {
    const { first, bend, rounding, factor, trials } = SETTINGS.differences;
    const rows = Array.from(spreadRows(this.count, SETTINGS.differences.rows, 0));
    const centre = this.named(x);
    const values = rows.map((at) => this.predict(this.rowAt(at), centre));
    const noise = Number.EPSILON * values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0);
    x.forEach((value, j) => {
      const usual = first * (Math.abs(value) || 1);
      let step = usual;
      let change = 0;
      for (let trial = 0, shortened = false; trial < trials; trial++) {
        const { first, second, a, b } = this.stencil(x, j, step);
        let curving = (change = 0);
        rows.forEach((at, i) => {
          const row = this.rowAt(at);
          const [riseA, riseB] = [this.predict(row, first) - values[i], this.predict(row, second) - values[i]];
          change += Math.abs(riseA) || 0;
          curving += Math.abs(riseA - (riseB * a) / b) || 0;
        });
        if (change === Infinity || curving > bend * change + factor * noise) [step, shortened] = [step / factor, true];
        else if (!shortened && a !== 0 && rounding * change <= noise) step *= factor;
        else break;
      }
      this.steps[j] = Math.max(change > 0 ? step : usual, factor * Number.EPSILON * Math.abs(value));
    });
    this.stepsAt.set(x);
  }
}
