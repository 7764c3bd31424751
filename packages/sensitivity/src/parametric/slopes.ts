// How the data of the optimality conditions change with a parameter, at a fixed point. For formulas that is exact.
import type { Problem } from '@alm/core';
import type { Change, Formulas } from './contracts.js';
import { slopeAtZero } from './difference.js';
import type { KktSystem } from './kkt-system.js';
import { NoDerivative, Unsettled } from './no-derivative.js';
import type { Parameter } from './parameter.js';
import { stepped, type Point, type Program } from './program.js';
import type { Scale } from './units.js';

export interface Slopes extends Change {
  /** The derivative of the optimal value of what is minimised, which is that of the Lagrangian. */
  readonly objective: number;
}

type Extended = ReturnType<Formulas['withParameters']>;

/** The formulas with the parameter as further variables, and its bounds numbered as the program's. */
export function extendedBy(program: Program, { first, values }: Parameter): Extended {
  const { names, size, lower, upper } = program;
  const own = (bound: number): number => (bound < 2 * names.size ? bound : bound + 2 * (size - names.size));
  const present = (bound: number): number => (bound % 2 ? upper : lower)[own(bound) >> 1];
  const { functions, bounds } = program.context.formulas.withParameters(program.problem, first, values.length, present);
  return { functions, bounds: bounds.map(own) };
}

/** The slopes at one point, on one active set. */
export class SlopesAt {
  /** The derivatives of the formulas' Lagrangian in all entries of the parameter. */
  readonly gradient: Float64Array;
  private readonly x: Float64Array;
  private readonly weights: Float64Array;
  /** The entries of the Jacobian in the parameter, for the rows and then the bounds. */
  private readonly entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };

  constructor(
    private readonly system: KktSystem,
    private readonly point: Point,
    private readonly parameter: Parameter,
    private readonly extended: Extended,
    private readonly scale: Scale,
  ) {
    const { size, total, sense } = system.program;
    const { functions, bounds } = extended;
    const x = (this.x = new Float64Array(size + parameter.values.length));
    x.set(point.values.subarray(0, size));
    x.set(parameter.values, size);
    const { sides } = system.active;
    const weights = (this.weights = new Float64Array(total - size + bounds.length));
    weights.set(point.multipliers.subarray(size));
    bounds.forEach((bound, k) => {
      if (sides[bound >> 1] === (bound % 2 ? 1 : -1)) weights[total - size + k] = -point.multipliers[bound >> 1];
    });
    const gradient = new Float64Array(x.length);
    functions.gradient(x, sense, weights, gradient);
    this.gradient = gradient.slice(size);

    const jacobian = functions.jacobian();
    const { rowStart, columns } = jacobian;
    const values = new Float64Array(columns.length);
    jacobian.evaluate(x, gradient, values);
    for (let i = 0; i < weights.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (columns[k] < size) continue;
        this.entries.rows.push(i);
        this.entries.columns.push(columns[k] - size);
        this.entries.values.push(values[k]);
      }
    }
  }

  along(direction: Float64Array): Slopes {
    const { system, x, weights, entries } = this;
    const { program } = system;
    const { size, total, lower, upper } = program;
    const [v, mixed] = [new Float64Array(x.length), new Float64Array(x.length)];
    v.set(direction, size);
    this.extended.functions.hessianProduct(x, program.sense, weights, v, mixed);
    const rows = new Float64Array(weights.length);
    entries.columns.forEach((k, e) => direction[k] && (rows[entries.rows[e]] += entries.values[e] * direction[k]));
    const [terms, targets, opposite] = [0, 0, 0].map(() => new Float64Array(total));
    terms.set(mixed.subarray(0, size));
    terms.set(rows.subarray(0, total - size), size);
    const { sides } = system.active;
    const { bounds } = this.extended;
    bounds.forEach((bound, k) => {
      if (sides[bound >> 1])
        (sides[bound >> 1] === (bound % 2 ? 1 : -1) ? targets : opposite)[bound >> 1] = rows[total - size + k];
    });
    for (const i of bounds.map((bound) => bound >> 1)) {
      if (lower[i] !== upper[i] || Math.abs(targets[i] - opposite[i]) <= program.precision.zero * Math.abs(targets[i]))
        continue;
      const name = i < size ? program.names.variable(i) : program.describe(i);
      throw new NoDerivative(`The two bounds of ${name} are equal, and to one side of the parameter they would cross.`);
    }
    let objective = direction.reduce((sum, share, k) => (share ? sum + share * this.gradient[k] : sum), 0);
    if (program.steps) objective += this.#addFunctions(direction, terms);
    const infinite = terms.findIndex((term, i) => !Number.isFinite(targets[i] + (system.solvesFor(i) ? term : 0)));
    if (infinite >= 0 || !Number.isFinite(objective)) {
      const place = infinite >= size ? program.describe(infinite) : 'a formula';
      throw new NoDerivative(`The slope of ${place} in the parameter is not finite.`);
    }
    return { terms, targets, objective };
  }

  /** The slopes of the logarithms of the rows' weights. */
  ofWeights(direction: Float64Array): Float64Array | undefined {
    const { problem, names } = this.system.program;
    if (!problem.blocks.some((block) => 'weights' in block && block.weights)) return undefined;
    return this.#difference(direction, 'A weight', ({ blocks }) => {
      const logs = new Float64Array(names.rows);
      blocks.forEach(
        (block, b) => 'weights' in block && logs.set(block.weights?.map(Math.log) ?? [], names.constraints[b].start),
      );
      return logs;
    });
  }

  /** Adds the differences of the plain functions to the terms, and returns those of their part of the Lagrangian. */
  #addFunctions(direction: Float64Array, terms: Float64Array): number {
    const { system, point, scale } = this;
    const { names, size, sense, steps, context } = system.program;
    const x = point.values.subarray(0, names.size);
    const mu = point.multipliers.subarray(size, size + names.rows);
    const place = (k: number): number => (k < names.size ? k : k - names.size + size);
    const count = names.size + names.rows;
    // Each of the gradient, the rows and f is measured by what it does to f.
    const level = scale.value * scale.multiplier + Math.abs(point.objective);
    const factors = new Float64Array(count + 1).map((_, k) => {
      const unit = scale.units[place(k)];
      return (k === count ? 1 : k < names.size ? unit * scale.value : scale.multiplier / unit) / level;
    });
    const slope = this.#difference(direction, 'A function', (problem) => {
      const functions = stepped(context.formulas.withoutFormulas(problem), steps);
      const out = new Float64Array(count + 1);
      out[count] = sense * functions.evaluate(x, out.subarray(names.size, count));
      functions.gradient?.(x, sense, mu, out.subarray(0, names.size));
      return out.map((value, k) => value * factors[k]);
    }).map((value, k) => value / factors[k]);
    for (let k = 0; k < count; k++) terms[place(k)] += slope[k];
    return mu.reduce((sum, value, i) => sum + value * slope[names.size + i], slope[count]);
  }

  #difference(direction: Float64Array, what: string, read: (problem: Problem) => Float64Array): Float64Array {
    const { parameter } = this;
    const size = direction.reduce((most, share, k) => Math.max(most, share && parameter.sizeOf(k)), 0);
    const slope = slopeAtZero((t) => {
      this.system.program.check();
      return parameter.changed(
        parameter.values.map((value, k) => value + t * direction[k]),
        read,
      );
    }, size);
    if (slope) return slope;
    throw new Unsettled(`${what} has a kink in the parameter, or is too noisy or not defined on both sides of it.`);
  }
}
