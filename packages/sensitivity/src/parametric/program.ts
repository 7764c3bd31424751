import { rowCount, type Cone, type Problem, type SparseHessian, type SparseJacobian } from '@alm/core';
import type { Context, PrimalDual, Smooth } from './contracts.js';
import type { Names } from './names.js';
import { NoDerivative } from './no-derivative.js';
import { DIFFERENCED, DIFFERENCES, EXACT, type Precision } from './settings.js';

/** The rows from `start`, counted after the variables, lie in a cone that is no product of intervals. */
export interface ConeRows {
  readonly cone: Cone;
  readonly start: number;
}

/** A variable's multiplier is minus its entry of the Lagrangian's gradient, so it vanishes where no bound holds. */
export interface Point extends PrimalDual {
  /** Of the function to be minimised. */
  readonly objective: number;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  readonly hessian: Float64Array;
}

/** How plain functions are differenced: the size of each variable, and the share of it that a step takes. */
export interface Steps {
  readonly x: Float64Array;
  readonly sizes: Float64Array;
  readonly share: number;
}

/** A smooth problem in which variables and rows are numbered together, and treated alike: each has a value and bounds. */
export class Program {
  readonly size: number;
  /** Variables and rows. */
  readonly total: number;
  readonly sense: 1 | -1;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A result's multipliers are ours divided by these. */
  readonly weights: Float64Array;
  readonly cones: ConeRows[] = [];
  readonly jacobian: SparseJacobian;
  readonly precision: Precision;
  /** Its Jacobian and Hessian are constant. */
  readonly isQuadratic: boolean;
  private readonly functions: Problem;
  private second?: SparseHessian;
  private other?: Program;

  constructor(
    readonly problem: Problem,
    readonly names: Names,
    readonly kinks: Smooth['kinks'],
    readonly context: Context,
    readonly steps?: Steps,
  ) {
    const size = (this.size = problem.start.length);
    const total = (this.total = problem.blocks.reduce((sum, block) => sum + rowCount(block), size));
    this.sense = problem.maximize ? -1 : 1;
    this.lower = new Float64Array(total).fill(-Infinity);
    this.upper = new Float64Array(total).fill(Infinity);
    this.weights = new Float64Array(total).fill(1);
    this.lower.set(problem.lower ?? []);
    this.upper.set(problem.upper ?? []);
    let start = size;
    for (const block of problem.blocks) {
      const end = start + rowCount(block);
      if ('cone' in block) {
        this.#addCone(
          typeof block.cone === 'string' ? context.cone(block.cone, block.shape[0] ?? 1) : block.cone,
          start,
        );
      } else {
        for (const key of ['lower', 'upper', 'weights'] as const) {
          const given = block[key];
          if (typeof given === 'number') this[key].fill(given, start, end);
          else if (given) this[key].set(given, start);
        }
      }
      start = end;
    }
    this.functions = stepped(problem, steps);
    this.jacobian = this.functions.jacobian?.() as SparseJacobian;
    const degree = problem.degree?.();
    this.isQuadratic = degree !== undefined && degree.objective <= 2 && degree.rows.every((each) => each <= 1);
    this.precision = steps ? DIFFERENCED : EXACT;
  }

  get hessian(): SparseHessian {
    return (this.second ??= this.functions.hessian?.() ?? this.#hessianByProducts());
  }

  /** The same with longer steps in its differences, or for that one, the first. */
  get withOtherSteps(): Program {
    const { problem, names, kinks, context, steps } = this;
    if (!this.other) {
      const longer = steps && { ...steps, share: DIFFERENCES.longer * steps.share };
      this.other = new Program(problem, names, kinks, context, longer);
      this.other.other = this;
    }
    return this.other;
  }

  /** Throws once the time is up. */
  check(): void {
    const reason = this.context.interruption();
    if (reason) throw new NoDerivative(reason);
  }

  /** The functions and their derivatives at the variables' values and the rows' multipliers of `given`. */
  at(given: PrimalDual): Point {
    this.check();
    const { size, sense } = this;
    const { rowStart, columns } = this.jacobian;
    const [values, multipliers] = [given.values.slice(), given.multipliers.slice()];
    const x = values.subarray(0, size);
    const objective = sense * this.functions.evaluate(x, values.subarray(size));
    const [gradient, jacobian] = [new Float64Array(size), new Float64Array(columns.length)];
    this.jacobian.evaluate(x, gradient, jacobian);
    for (let j = 0; j < size; j++) multipliers[j] = -(gradient[j] *= sense);
    for (let i = 0; i + 1 < rowStart.length; i++) {
      const mu = multipliers[size + i];
      if (mu !== 0) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) multipliers[columns[k]] -= mu * jacobian[k];
    }
    const hessian = new Float64Array(this.hessian.rows.length);
    this.hessian.evaluate(x, sense, multipliers.subarray(size), hessian);
    return { values, multipliers, objective, gradient, jacobian, hessian };
  }

  /** The constraint, bound or kink that an index stands for. */
  describe(index: number): string {
    const { names, size } = this;
    const kink = this.kinks.get(index);
    if (kink) return `a kink ${names.site(kink.site())}`;
    if (index < names.size) return `a bound of ${names.variable(index)}`;
    if (index >= size && index < size + names.rows) return names.constraint(index - size);
    // An added row, or the first that has an added variable. One of the user's variables follows in it or in its cone.
    const { rowStart, columns } = this.jacobian;
    const from = index < size ? columns.indexOf(index, rowStart[names.rows]) : rowStart[index - size];
    const own = columns.subarray(from).find((j) => j < names.size);
    const isNorm = this.cones.some(({ start }) => start === index);
    return `${isNorm ? 'the kink of a norm' : 'a kink or a long sum'}${own === undefined ? '' : ` of ${names.variable(own)}`}`;
  }

  #addCone(cone: Cone, start: number): void {
    if (cone.factors) {
      for (const factor of cone.factors) {
        this.#addCone(factor, start);
        start += factor.dimension;
      }
    } else if (cone.interval) {
      this.lower.fill(cone.interval[0], start, start + cone.dimension);
      this.upper.fill(cone.interval[1], start, start + cone.dimension);
      this.weights.set(cone.weights ?? [], start);
    } else this.cones.push({ cone, start });
  }

  #hessianByProducts(): SparseHessian {
    const { size, functions } = this;
    const rows = new Int32Array((size * (size + 1)) / 2);
    const columns = rows.slice();
    for (let j = 0, k = 0; j < size; j++) for (let i = j; i < size; i++, k++) [rows[k], columns[k]] = [i, j];
    const [unit, column] = [new Float64Array(size), new Float64Array(size)];
    const evaluate: SparseHessian['evaluate'] = (x, sigma, w, values) => {
      for (let j = 0, k = 0; j < size; k += size - j++) {
        this.check();
        unit.fill(0)[j] = 1;
        functions.hessianProduct?.(x, sigma, w, unit, column);
        values.set(column.subarray(j), k);
      }
    };
    return { rows, columns, evaluate };
  }
}

/** The problem with these steps for its finite differences, if it takes any. */
export function stepped(problem: Problem, steps: Steps | undefined): Problem {
  if (!steps) return problem;
  const lengths = steps.sizes.map((size) => steps.share * size);
  return problem.withSteps?.(lengths, steps.x) ?? problem;
}
