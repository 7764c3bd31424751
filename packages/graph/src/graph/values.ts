import { grown } from './columns.js';
import type { Graph } from './graph.js';
import { isBinary, isList, Op, operate } from './operators.js';

/** The value of a node that is no variable, given those of the nodes before it. */
export function valueOf(graph: Graph, node: number, values: Float64Array, parameters: readonly number[]): number {
  const op: Op = graph.ops[node];
  const first = graph.first[node];
  const second = graph.second[node];
  const { terms, weights, constants } = graph;
  if (op === Op.Constant) return constants[node];
  if (op === Op.Parameter) return parameters[first];
  if (op === Op.If) return values[terms[values[terms[first]] === 0 ? first + 2 : first + 1]];
  if (op !== Op.Sum) return operate(op, values[first], isBinary(op) ? values[second] : constants[node]);
  let sum = constants[node];
  for (let k = first; k < second; k++) sum += weights[k] * values[terms[k]];
  return sum;
}

const ON_VARIABLES = 1;
const ON_PARAMETERS = 2;

/** What each node of a growing graph depends on, and its value if that is no variable. Each node is visited once. */
export class KnownValues {
  private depends = new Uint8Array(64);
  private values = new Float64Array(64);
  private done = 0;

  constructor(
    private readonly graph: Graph,
    readonly parameters: readonly number[],
  ) {}

  hasVariables(node: number): boolean {
    this.reach(node);
    return (this.depends[node] & ON_VARIABLES) !== 0;
  }

  hasParameters(node: number): boolean {
    this.reach(node);
    return (this.depends[node] & ON_PARAMETERS) !== 0;
  }

  value(node: number): number {
    this.reach(node);
    return this.values[node];
  }

  private reach(last: number): void {
    if (last < this.done) return;
    const { graph } = this;
    if (last >= this.values.length) {
      this.values = grown(this.values, 2 * last);
      this.depends = grown(this.depends, 2 * last);
    }
    const { depends, values } = this;
    for (let node = this.done; node <= last; node++) {
      const op: Op = graph.ops[node];
      const first = graph.first[node];
      const second = graph.second[node];
      let on = 0;
      if (op === Op.Variable) on = ON_VARIABLES;
      else if (op === Op.Parameter) on = ON_PARAMETERS;
      else if (isList(op)) for (let k = first; k < second; k++) on |= depends[graph.terms[k]];
      else if (op !== Op.Constant) on = depends[first] | (isBinary(op) ? depends[second] : 0);
      depends[node] = on;
      if (!(on & ON_VARIABLES)) values[node] = valueOf(graph, node, values, this.parameters);
    }
    this.done = last + 1;
  }
}
