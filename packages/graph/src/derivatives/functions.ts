import { AlmError, type Enclosure, type Problem, type SparseHessian, type SparseJacobian } from '@alm/core';
import { withExpressions } from '../expressions.js';
import { graphEnclosure, type StatedData } from '../graph/enclose.js';
import type { Graph } from '../graph/graph.js';
import { sparseHessian } from './hessian.js';
import { sparseJacobian } from './jacobian.js';
import { Point } from './point.js';
import { HessianProducts, weigh } from './products.js';
import { graphSquares } from './residuals.js';
import { Tape } from './tape.js';

const ROUNDING =
  'floor, ceil, round or sign is applied to a variable. Its derivative is zero wherever it has one, so the solver ' +
  'cannot see what lies beyond a step, and a better point may be there.';

/** Which nodes of a graph are f and the rows of G. */
export interface GraphOutputs {
  /** The length of x. */
  readonly variables: number;
  readonly objective: number;
  readonly rows: ArrayLike<number>;
  /** f is to be maximised, so that it is −f which may be a sum of squares. */
  readonly maximize?: boolean;
  /** The formulas behind the bounds and parameters, as they now stand. Without it those numbers are taken as exact. */
  readonly stated?: () => StatedData;
}

/** The methods of a problem, with exact derivatives. None of them uses `this`, so they can be spread into one. */
export interface GraphFunctions extends Required<
  Pick<Problem, 'evaluate' | 'gradient' | 'jacobian' | 'hessian' | 'hessianProduct' | 'degree' | 'enclose' | 'squares'>
> {
  readonly warnings: Problem['warnings'];
  /** Changes the parameters numbered from `first` on. Sparsity patterns stay as they are. */
  setParameters(values: ArrayLike<number>, first?: number): void;
}

/** Compiles the part of a graph that the outputs depend on. Each kind of derivative is set up when first asked for. */
export function graphFunctions(graph: Graph, outputs: GraphOutputs): GraphFunctions {
  checkOutputs(graph, outputs);
  const tape = new Tape(graph, outputs.variables, outputs.objective, outputs.rows);
  const point = new Point(tape);
  const { objective, size } = tape;
  const parameters = graph.parameterNodes.map((node) => graph.constants[node]);
  let jacobian: SparseJacobian | undefined;
  let hessian: SparseHessian | undefined;
  let products: HessianProducts | undefined;
  let enclosure: Enclosure | undefined;
  return {
    evaluate: withExpressions({ ...outputs, graph, size: graph.size, parameters }, (x, rows) => {
      point.evaluate(x);
      const { values } = point;
      for (let k = objective + 1; k < size; k++) rows[k - objective - 1] = values[k];
      return values[objective];
    }),
    warnings: tape.rounds ? [ROUNDING] : undefined,
    gradient(x, sigma, w, out) {
      point.differentiate(x);
      point.seed(sigma, w);
      point.pullBack(size - 1, 1);
      point.readGradient(out);
    },
    jacobian: () => (jacobian ??= sparseJacobian(point)),
    hessian: () => (hessian ??= sparseHessian(point)),
    hessianProduct(x, sigma, w, v, out) {
      weigh(point, x, sigma, w);
      (products ??= new HessianProducts(point)).multiply(v, out);
    },
    degree: () => ({ objective: tape.degree[objective], rows: tape.degree.slice(objective + 1, size) }),
    enclose(m, x) {
      enclosure ??= graphEnclosure(
        graph,
        [outputs.objective, ...Array.from(outputs.rows)],
        parameters,
        outputs.stated?.(),
      );
      return enclosure(m, x);
    },
    squares: graphSquares(graph, outputs.objective, outputs.maximize ? -1 : 1, point),
    setParameters(values, first = 0) {
      const count = tape.parameters.length;
      if (!Number.isInteger(first) || first < 0 || first + values.length > count) {
        throw new AlmError(
          'size-mismatch',
          `cannot set ${values.length} parameters from ${first} on: there are ${count}`,
        );
      }
      enclosure = undefined;
      for (let p = 0; p < values.length; p++) point.setParameter(first + p, (parameters[first + p] = values[p]));
    },
  };
}

function checkOutputs(graph: Graph, { objective, rows }: GraphOutputs): void {
  for (let i = -1; i < rows.length; i++) {
    const node = i < 0 ? objective : rows[i];
    if (node >>> 0 === node && node < graph.size) continue;
    throw new AlmError('invalid-problem', `${node} is not a node of the graph`, {
      path: i < 0 ? 'objective' : `rows[${i}]`,
    });
  }
}
