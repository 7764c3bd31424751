import { rowCount, same, type Block, type Cone, type Problem, type Rewritten } from '@alm/core';
import { graphFunctions, type GraphFunctions } from './derivatives/functions.js';
import { nodeValues, withOthersOf, type Expressions } from './expressions.js';
import type { Graph } from './graph/graph.js';

/** In the place of a node, this stands for 0. */
export const NONE = -1;
/** A guess of the added multipliers goes through at most this many levels of nesting, at one gradient each. */
const DEEPEST = 8;
/** An inequality counts as active if it is this near, beside the size of its variable: as near as rounding allows. */
const ACTIVE = 1e-12;

/** What an added row asks of its node. */
export type Relation = '==' | '<=' | '>=';

/**
 * A problem in which some nodes are replaced by added variables, tied to them by added rows. These come after the
 * problem's own, so the way back is to drop them. It is built once, and then serves for any parameters and bounds.
 */
export class Lifting {
  /** A copy of the problem's graph, in which the new nodes are made. */
  readonly graph: Graph;
  /** By node of the problem: the one that takes its place. */
  private readonly images: Int32Array;
  /** By added variable: the problem's nodes whose difference is its value, and its bounds. */
  private readonly variables = {
    plus: [] as number[],
    minus: [] as number[],
    lower: [] as number[],
    upper: [] as number[],
  };
  /** By added scalar row: its node and bounds, and the variables that it has with the weights −1 and +1. */
  private readonly rows = {
    nodes: [] as number[],
    lower: [] as number[],
    upper: [] as number[],
    falling: [] as number[],
    rising: [] as number[],
  };
  private readonly cones: { readonly nodes: readonly number[]; readonly variable: number }[] = [];
  private functions?: GraphFunctions;
  private parameters: readonly number[] = [];

  constructor(readonly source: Expressions) {
    this.graph = source.graph.copy();
    this.images = new Int32Array(source.size);
  }

  /** Goes through the problem's nodes, operands first. `replace` gives a new node, or nothing to keep its operation. */
  rebuild(replace: (node: number) => number | undefined): void {
    const { images } = this;
    for (let node = 0; node < images.length; node++) images[node] = replace(node) ?? this.rebuilt(node);
  }

  /** What has taken the place of a node that `rebuild` has passed. */
  image(node: number): number {
    return this.images[node];
  }

  /** A node's own operation on the images of its operands, for `replace` to build on. */
  rebuilt(node: number): number {
    return this.graph.withOperands(node, this.images);
  }

  /** Adds a variable that stands for plus − minus, brought within its bounds. Returns its index in x. */
  addVariable(plus: number, minus: number, lower = -Infinity, upper = Infinity): number {
    const { variables } = this;
    variables.plus.push(plus);
    variables.minus.push(minus);
    variables.lower.push(lower);
    return this.source.variables + variables.upper.push(upper) - 1;
  }

  /**
   * Compares `node` with 0. Near a solution its slope must be −1 in the variable `falling`, and +1 in `rising`, which
   * is how its multiplier is guessed.
   */
  addRow(node: number, relation: Relation, falling: number, rising = NONE): void {
    const { rows } = this;
    rows.nodes.push(node);
    rows.lower.push(relation === '<=' ? -Infinity : 0);
    rows.upper.push(relation === '>=' ? Infinity : 0);
    rows.falling.push(falling);
    rows.rising.push(rising);
  }

  /** Asks that a variable be at least the Euclidean norm of some nodes. */
  addNorm(variable: number, entries: readonly number[]): void {
    this.cones.push({ nodes: [this.graph.variable(variable), ...entries], variable });
  }

  /**
   * The lifted form of `problem` as its data now stand. `secondOrder` makes the cones of the norms, and the variables
   * that are `fixed` stay at their lower bounds.
   */
  restate(
    problem: Problem,
    options: { convex: boolean; secondOrder?: (size: number) => Cone; fixed?: readonly number[] },
  ): Rewritten {
    const { source, variables, rows, cones } = this;
    const { convex, secondOrder, fixed = [] } = options;
    const { setParameters, ...functions } = this.#compiled(problem);
    if (!same(source.parameters, this.parameters)) setParameters((this.parameters = [...source.parameters]));
    const lower = this.#extended(problem.lower, -Infinity, variables.lower);
    const upper = this.#extended(problem.upper, Infinity, variables.upper);
    for (const j of fixed) upper[j] = lower[j];
    const blocks: Block[] = [...problem.blocks];
    if (rows.nodes.length > 0) {
      const bounds = { lower: Float64Array.from(rows.lower), upper: Float64Array.from(rows.upper) };
      blocks.push({ name: 'added rows', shape: [rows.nodes.length], ...bounds });
    }
    for (const { nodes } of cones) {
      blocks.push({ name: 'added norm', shape: [nodes.length], cone: secondOrder?.(nodes.length) ?? 'second-order' });
    }
    const point = (x: Float64Array): Float64Array => this.#lift(x, lower, upper);
    const start = point(problem.start.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j])));
    const count = blocks.reduce((sum, block) => sum + rowCount(block), 0);
    const padded = (lambda: Float64Array): Float64Array => resized(lambda, count);
    const lifted: Problem = {
      ...functions,
      ...{ start, lower, upper, blocks, convex, maximize: problem.maximize },
      typical: problem.typical && resized(problem.typical, start.length),
      multipliers: problem.multipliers && padded(problem.multipliers),
    };
    const stated = (v: Float64Array): Float64Array => v.slice(0, source.variables);
    return {
      problem: withOthersOf(problem, lifted),
      forward: { point, multipliers: (lambda, x) => this.#guessMultipliers(lifted, point(x), padded(lambda)) },
      backward: { point: stated, direction: stated, multipliers: (lambda) => lambda.slice(0, source.rows.length) },
    };
  }

  #compiled({ maximize = false }: Problem): GraphFunctions {
    const { graph, source, images, variables, rows, cones } = this;
    return (this.functions ??= graphFunctions(graph, {
      variables: source.variables + variables.plus.length,
      objective: images[source.objective],
      rows: Array.from(source.rows, (node) => images[node]).concat(
        rows.nodes,
        cones.flatMap(({ nodes }) => nodes),
      ),
      maximize,
    }));
  }

  #extended(own: Float64Array | undefined, none: number, added: readonly number[]): Float64Array {
    const { variables } = this.source;
    const whole = new Float64Array(variables + added.length).fill(none);
    if (own) whole.set(own);
    whole.set(added, variables);
    return whole;
  }

  /** The point at which every added variable has the value that it stands for. */
  #lift(x: Float64Array, lower: Float64Array, upper: Float64Array): Float64Array {
    const { plus, minus } = this.variables;
    const values = nodeValues(this.source, x);
    const lifted = resized(x, lower.length);
    for (let k = 0, j = x.length; k < plus.length; k++, j++) {
      const value = (plus[k] === NONE ? 0 : values[plus[k]]) - (minus[k] === NONE ? 0 : values[minus[k]]);
      lifted[j] = Math.min(Math.max(Number.isFinite(value) ? value : 0, lower[j]), upper[j]);
    }
    return lifted;
  }

  /** Fills in the added rows' multipliers so that no force is left on the added variables that are free to move. */
  #guessMultipliers(lifted: Problem, x: Float64Array, lambda: Float64Array): Float64Array {
    const { falling, rising, lower, upper } = this.rows;
    const first = this.source.rows.length;
    const y = new Float64Array(lambda.length);
    lifted.evaluate(x, y);
    const isFixed = (j: number): boolean => lifted.lower?.[j] === lifted.upper?.[j];
    for (let level = 0, changed = true; changed && level < DEEPEST; level++) {
      const forces = lagrangianGradient(lifted, x, lambda);
      const before = lambda.slice();
      for (let k = 0; k < falling.length; k++) {
        const [p, q] = [falling[k], rising[k]];
        if (lower[k] < upper[k] && Math.abs(y[first + k]) > ACTIVE * Math.abs(x[p])) continue;
        if (q === NONE || isFixed(q) || x[p] > x[q]) lambda[first + k] += forces[p] || 0;
        else if (isFixed(p) || x[q] > x[p]) lambda[first + k] -= forces[q] || 0;
        forces[p] = 0;
      }
      let at = first + falling.length;
      for (const { nodes, variable } of this.cones) {
        const force = (lambda[at] -= forces[variable] || 0);
        for (let i = 1; i < nodes.length; i++) lambda[at + i] = (-force * y[at + i]) / y[at] || 0;
        at += nodes.length;
      }
      changed = lambda.some((value, i) => Math.abs(value - before[i]) > ACTIVE * Math.abs(value));
    }
    return lambda;
  }
}

/** A copy of multipliers as a result has them, each times the quadrature weight of its row. */
export function withQuadratureWeights(problem: Problem, multipliers: Float64Array): Float64Array {
  const w = multipliers.slice();
  let at = 0;
  for (const block of problem.blocks) {
    if ('weights' in block) block.weights?.forEach((weight, i) => (w[at + i] *= weight));
    at += rowCount(block);
  }
  return w;
}

/** The gradient of the Lagrangian of what is minimised, for multipliers as a result has them. */
export function lagrangianGradient(problem: Problem, x: Float64Array, multipliers: Float64Array): Float64Array {
  const gradient = new Float64Array(x.length);
  problem.gradient?.(x, problem.maximize ? -1 : 1, withQuadratureWeights(problem, multipliers), gradient);
  return gradient;
}

function resized(v: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(v);
  return longer;
}
