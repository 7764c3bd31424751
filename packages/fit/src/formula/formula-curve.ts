import { Op, type Graph } from '@alm/graph';
import { gather, type Block, type Curve } from '../curve.js';
import { SETTINGS } from '../settings.js';
import { Differentiator, ZERO } from './derivatives.js';
import { nodesBehind, operandsOf, Program } from './program.js';

/** A formula for one row. The graph's variables are the parameters of the fit, and its parameters the row's cells. */
export class RowFormula {
  private readonly differentiator: Differentiator;
  private readonly compiled: { program: Program; block: Block }[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly node: number,
    private readonly size: number,
  ) {
    this.differentiator = new Differentiator(graph);
  }

  /** The formula on `count` rows of these columns. */
  on(columns: readonly Float64Array[], count: number): Curve {
    const length = Math.min(count, SETTINGS.blockRows);
    return {
      count,
      exact: true,
      at: (x, order) => {
        if (!(this.compiled[order]?.program.length >= length)) this.compiled[order] = this.compile(order, length);
        const { program, block } = this.compiled[order];
        program.setPoint(x);
        return (begin, n) => (program.run(columns, begin, n), block);
      },
      locations: () => this.locations(),
      select: (rows) =>
        this.on(
          columns.map((column) => gather(column, rows)),
          rows.length,
        ),
    };
  }

  /** The parameters that stand in a sum beside a column. */
  private locations(): number[] {
    const { graph } = this;
    return nodesBehind(graph, [this.node])
      .filter((node) => graph.ops[node] === Op.Sum)
      .map((node) => operandsOf(graph, node))
      .filter((terms) => terms.some((term) => graph.ops[term] === Op.Parameter))
      .flatMap((terms) => terms.filter((term) => graph.ops[term] === Op.Variable).map((term) => graph.first[term]));
  }

  private compile(order: number, length: number): { program: Program; block: Block } {
    const { graph, node, differentiator } = this;
    const slopes: number[] = [];
    const entries: { j: number; k: number; node: number }[] = [];
    for (let j = 0; order > 0 && j < this.size; j++) slopes.push(differentiator.derivative(node, j));
    for (let j = 0; order > 1 && j < this.size; j++) {
      for (let k = 0; k <= j && slopes[j] !== ZERO; k++) {
        const second = differentiator.derivative(slopes[j], k);
        if (second !== ZERO) entries.push({ j, k, node: second });
      }
    }
    const firsts = slopes.map((slope) => (slope === ZERO ? graph.constant(0) : slope));
    const nodes = [node, ...firsts, ...entries.map((entry) => entry.node)];
    const program = new Program(graph, nodes, differentiator.firstNode, length);
    const { outputs } = program;
    const curvatures = entries.map(({ j, k }, e) => ({ j, k, values: outputs[1 + slopes.length + e] }));
    return { program, block: { values: outputs[0], slopes: outputs.slice(1, 1 + slopes.length), curvatures } };
  }
}
