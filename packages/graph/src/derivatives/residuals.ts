import { same, type SparseJacobian, type SumOfSquares } from '@alm/core';
import type { Graph } from '../graph/graph.js';
import { findSquares, type ConstantOf } from '../graph/squares.js';
import { KnownValues } from '../graph/values.js';
import { sparseJacobian } from './jacobian.js';
import { Point } from './point.js';
import { Tape } from './tape.js';

/** Makes `Problem.squares` for sign·objective. It follows the parameters of `whole`, which is the problem's own point. */
export function graphSquares(
  graph: Graph,
  objective: number,
  sign: number,
  whole: Point,
): () => SumOfSquares | undefined {
  let revision = -1;
  let squares: SumOfSquares | undefined;
  let residuals: Residuals | undefined;
  return () => {
    if (revision === whole.revision) return squares;
    revision = whole.revision;
    const parameters = Array.from(whole.tape.parameters, (slot) => whole.values[slot]);
    const found = findSquares(graph, objective, sign, constantsOf(graph, parameters));
    if (!found) return (squares = undefined);
    if (!residuals || !same(residuals.nodes, found.nodes)) {
      residuals = new Residuals(graph, whole.tape.variables, found.nodes);
    }
    residuals.setParameters(parameters);
    return (squares = weighted(residuals, found.weights.map(Math.sqrt)));
  };
}

function constantsOf(graph: Graph, parameters: readonly number[]): ConstantOf {
  if (parameters.length === 0) return (node) => graph.constantValue(node);
  const known = new KnownValues(graph, parameters);
  return (node) => (known.hasVariables(node) ? undefined : known.value(node));
}

/** The nodes that are squared, as the rows of a tape of their own. Nothing is set up before it is used. */
class Residuals {
  private parameters: readonly number[] = [];
  private compiled: Point | undefined = undefined;
  private differentiated: SparseJacobian | undefined = undefined;

  constructor(
    private readonly graph: Graph,
    readonly variables: number,
    readonly nodes: readonly number[],
  ) {}

  setParameters(parameters: readonly number[]): void {
    this.parameters = parameters;
    parameters.forEach((value, p) => this.compiled?.setParameter(p, value));
  }

  get point(): Point {
    if (!this.compiled) {
      this.compiled = new Point(new Tape(this.graph, this.variables, this.graph.constant(0), this.nodes));
      this.setParameters(this.parameters);
    }
    return this.compiled;
  }

  get jacobian(): SparseJacobian {
    return (this.differentiated ??= sparseJacobian(this.point));
  }
}

function weighted(residuals: Residuals, factors: readonly number[]): SumOfSquares {
  let unusedGradient: Float64Array | undefined;
  return {
    count: factors.length,
    pattern: () => residuals.jacobian,
    evaluate(x, out) {
      const { point } = residuals;
      point.evaluate(x);
      for (let k = 0; k < factors.length; k++) out[k] = factors[k] * point.values[point.tape.objective + 1 + k];
    },
    differentiate(x, values) {
      const { jacobian } = residuals;
      const { rowStart } = jacobian;
      jacobian.evaluate(x, (unusedGradient ??= new Float64Array(residuals.variables)), values);
      for (let k = 0; k < factors.length; k++) {
        if (factors[k] !== 1) for (let e = rowStart[k]; e < rowStart[k + 1]; e++) values[e] *= factors[k];
      }
    },
  };
}
