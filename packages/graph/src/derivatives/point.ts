import { Op, operate, power } from '../graph/operators.js';
import { differentiateSlot, times } from './rules.js';
import type { Tape } from './tape.js';

/** A tape's values and local derivatives at the latest x. Neither is worked out twice for the same x. */
export class Point {
  /** By slot. */
  readonly values: Float64Array;
  /** By edge: the derivative of its slot in its source. */
  readonly partial: Float64Array;
  /** Three for each slot, as {@link differentiateSlot} says. */
  readonly second: Float64Array;
  /** By slot, after {@link pullBack}. */
  readonly adjoint: Float64Array;
  /** Counts the changes of parameters, for those who keep what does not depend on x. */
  revision = 0;
  private evaluated = false;
  private differentiated = false;

  constructor(readonly tape: Tape) {
    const { arena, size, parameters } = tape;
    this.values = arena.floats(size);
    this.partial = arena.floats(tape.scale.length);
    this.partial.set(tape.scale);
    this.second = arena.floats(3 * tape.objective);
    this.adjoint = arena.floats(size);
    for (let p = 0; p < parameters.length; p++) this.setParameter(p, tape.constants[parameters[p]]);
  }

  setParameter(index: number, value: number): void {
    const slot = this.tape.parameters[index];
    if (slot === 0) return;
    this.values[slot] = value;
    this.evaluated = false;
    this.revision++;
  }

  evaluate(x: Float64Array): void {
    const { values } = this;
    const n = this.tape.variables;
    let j = 0;
    if (this.evaluated) {
      while (j < n && values[j] === x[j]) j++;
      if (j === n) return;
    }
    for (; j < n; j++) values[j] = x[j];
    sweepValues(this.tape, values);
    this.evaluated = true;
    this.differentiated = false;
  }

  differentiate(x: Float64Array): void {
    this.evaluate(x);
    if (this.differentiated) return;
    sweepPartials(this.tape, this.values, this.partial, this.second);
    this.differentiated = true;
  }

  /** Sets the adjoints of the outputs to σ and w, or to zero for rows without w, and clears the others. */
  seed(sigma: number, w?: Float64Array): void {
    const { adjoint } = this;
    const { objective, size } = this.tape;
    adjoint.fill(0);
    adjoint[objective] = sigma;
    if (w) for (let k = objective + 1; k < size; k++) adjoint[k] = w[k - objective - 1];
  }

  /** The reverse sweep, from slot `last` down. It does not go through slots of a degree below `leastDegree`. */
  pullBack(last: number, leastDegree: number): void {
    const { adjoint, partial } = this;
    const { variables, start, source, degree, active } = this.tape;
    for (let k = last; k > variables; k--) {
      const weight = adjoint[k];
      if (weight === 0 || degree[k] < leastDegree || active[k] === 0) continue;
      for (let e = start[k], end = start[k + 1]; e < end; e++) adjoint[source[e]] += times(weight, partial[e]);
    }
  }

  /** Writes the adjoints of the variables. */
  readGradient(out: Float64Array): void {
    const { adjoint } = this;
    for (let j = 0, n = this.tape.variables; j < n; j++) out[j] = adjoint[j];
  }
}

function sweepValues(tape: Tape, values: Float64Array): void {
  const { ops, start, constants, source, scale, shift, size } = tape;
  for (let k = tape.variables + 1; k < size; k++) {
    const op = ops[k];
    let e = start[k];
    if (op === Op.Sum) {
      let sum = 0;
      for (const end = start[k + 1]; e < end; e++) sum += scale[e] * values[source[e]];
      values[k] = sum + constants[k];
    } else if (op !== Op.Parameter) {
      const a = scale[e] * values[source[e]] + shift[e];
      if (op === Op.Square) values[k] = a * a;
      else if (op > Op.Square) {
        if (op === Op.FixedPower) values[k] = power(a, constants[k]);
        else if (op === Op.Exp) values[k] = Math.exp(a);
        else if (op === Op.Sqrt) values[k] = Math.sqrt(a);
        else values[k] = operate(op, a, 0);
      } else {
        e += op === Op.If && a === 0 ? 2 : 1;
        const b = scale[e] * values[source[e]] + shift[e];
        if (op === Op.Multiply) values[k] = a * b;
        else if (op === Op.Divide) values[k] = a / b;
        else if (op === Op.If) values[k] = a === a ? b : NaN;
        else values[k] = operate(op, a, b);
      }
    }
  }
}

/** The partial derivatives of a sum are its scales, which `partial` holds from the start. */
function sweepPartials(tape: Tape, values: Float64Array, partial: Float64Array, second: Float64Array): void {
  const { ops, start, active, source, scale, shift, objective } = tape;
  for (let k = tape.variables + 1; k < objective; k++) {
    const op = ops[k];
    if (op === Op.Sum || active[k] === 0) continue;
    const e = start[k];
    const s = scale[e];
    if (op === Op.Square) {
      partial[e] = 2 * s * (s * values[source[e]] + shift[e]);
      second[3 * k] = 2 * s * s;
    } else if (op === Op.Multiply) {
      const t = scale[e + 1];
      partial[e] = s * (t * values[source[e + 1]] + shift[e + 1]);
      partial[e + 1] = t * (s * values[source[e]] + shift[e]);
      second[3 * k + 1] = s * t;
    } else differentiateSlot(tape, k, values, partial, second);
  }
}
