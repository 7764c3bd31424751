// What the derivatives of a solution need from a problem's formulas: a smooth form near the solution, the breakpoints
// that remain in it, and its derivatives in a parameter.
import type { Problem, Rewritten } from '@alm/core';
import { expressionsOf, graphFunctions, isLeaf, isList, isStep, KnownValues, Lifting, NONE, Op } from '@alm/graph';
import { nodeValues, type Expressions, type GraphFunctions, type GraphOutputs, type StatedData } from '@alm/graph';
import { hasKinks } from '../kinks.js';
import { boundNorm, split, type Split } from '../lift.js';
import { normOf } from '../norms.js';
import { Breakpoints, smoothsOperand, UNUSED, type Output } from './breakpoints.js';

/** A point, how uncertain each variable is, and which bounds and rows matter. Variables are numbered before rows. */
interface Vicinity {
  readonly x: Float64Array;
  readonly reach: Float64Array;
  matters(index: number): boolean;
}

/** Where a kink or a jump stands: in the objective (−1), a variable's bound or a row. And a variable within it, or −1. */
interface Site {
  readonly owner: number;
  readonly variable: number;
}

/** The formulas of a problem that has some. */
export function localFormulas(problem: Problem): LocalFormulas | undefined {
  const source: (Expressions & Pick<GraphOutputs, 'stated'>) | undefined = expressionsOf(problem);
  return source?.stated && new LocalFormulas(problem, source, source.stated());
}

class LocalFormulas {
  readonly hasKinks: boolean;
  private readonly known: KnownValues;
  private blank?: Lifting;

  constructor(
    private readonly problem: Problem,
    private readonly source: Expressions,
    private readonly stated: StatedData,
  ) {
    this.hasKinks = hasKinks(source);
    this.known = new KnownValues(source.graph, [...source.parameters]);
  }

  /** The present values of all changeable parameters. */
  get parameters(): readonly number[] {
    return this.source.parameters;
  }

  /** Where those begin whose values were rounded from formulas. */
  get rounded(): number[] {
    return Array.from(this.stated.parameters, ({ first }) => first);
  }

  /** The problem with its kinks as variables and constraints: those that have a say in the vicinity, or else all. */
  smooth(
    vicinity?: Vicinity,
  ): Rewritten & { kinks: Map<number, { partner: number; site(): Site }>; lifted: Set<number> } {
    const { source, known } = this;
    const { graph } = source;
    const found = vicinity && this.#breakpoints(vicinity);
    const lifting = new Lifting(source);
    const splits: Split[] = [];
    const lifted = new Set<number>();
    lifting.rebuild((node) => {
      const op: Op = graph.ops[node];
      if (op === Op.Square && smoothsOperand(graph, node)) {
        const inside = lifting.image(graph.first[graph.first[node]]);
        return graph.ops[graph.first[node]] === Op.Abs ? lifting.graph.unary('square', inside) : inside;
      }
      const hasBranches = op === Op.Abs || op === Op.Max || op === Op.Min;
      if (!(hasBranches || op === Op.Sqrt) || found?.owners[node] === UNUSED || !known.hasVariables(node)) return;
      if (!hasBranches && (found?.near[node] === 0 || !normOf(graph, node))) return;
      lifted.add(node);
      return hasBranches ? split(lifting, node, splits) : boundNorm(lifting, node);
    });
    const kinks = new Map<number, { partner: number; site(): Site }>();
    for (const { node, sides } of splits) {
      const site = (): Site => this.#site(node, found);
      kinks.set(sides[0], { partner: sides[1], site }).set(sides[1], { partner: sides[0], site });
    }
    return { ...lifting.restate(this.problem, { convex: false }), kinks, lifted };
  }

  /**
   * Finds a breakpoint that is not `lifted` and that a move would cross, or a jump between `from` and the point. It is
   * `gentle` if only the curvature jumps.
   */
  crossings(
    vicinity: Vicinity,
    from: Float64Array,
    lifted: ReadonlySet<number> | undefined,
  ): (...moving: Parameters<Breakpoints['crossed']>) => (Site & { gentle: boolean }) | undefined {
    const { ops } = this.source.graph;
    const found = this.#breakpoints(vicinity);
    const before = nodeValues(this.source, from);
    const jump = found.values.findIndex(
      (value, node) => isStep(ops[node]) && found.owners[node] !== UNUSED && value !== before[node],
    );
    return (...moving) => {
      const nodes = jump < 0 ? found.crossed(...moving).filter((node) => !lifted?.has(node)) : [jump];
      const node = nodes.find((each) => ops[each] !== Op.Huber) ?? nodes.at(0);
      return node === undefined ? undefined : { ...this.#site(node, found), gentle: ops[node] === Op.Huber };
    };
  }

  /**
   * The formulas of a `smooth` form, with some parameters as further variables, and the bounds that depend on them as
   * further rows. `bounds` tells those: 2i for the lower bound of variable or row i as stated, and 2i + 1 for the upper.
   */
  withParameters(
    smooth: Problem,
    first: number,
    count: number,
    present: (bound: number) => number,
  ): { functions: GraphFunctions; bounds: number[] } {
    const source = expressionsOf(smooth) as Expressions;
    const { ops, first: indices } = source.graph;
    const lifting = new Lifting(source);
    lifting.rebuild((node) => {
      const k = indices[node] - first;
      return ops[node] === Op.Parameter && k >= 0 && k < count
        ? lifting.graph.variable(source.variables + k)
        : undefined;
    });
    const rows = Array.from(source.rows, (node) => lifting.image(node));
    const bounds: number[] = [];
    for (let bound = 0; bound < 2 * (this.source.variables + this.source.rows.length); bound++) {
      const node = this.#boundNode(bound);
      // A bound that the user has replaced in the compiled problem no longer follows its formula.
      if (node === NONE || lifting.image(node) === node || this.known.value(node) !== present(bound)) continue;
      bounds.push(bound);
      rows.push(lifting.image(node));
    }
    const objective = lifting.image(source.objective);
    const functions = graphFunctions(lifting.graph, { variables: source.variables + count, objective, rows });
    functions.setParameters(this.known.parameters);
    return { functions, bounds };
  }

  /** The plain functions of the problem as it now stands, with 0 in place of each formula. */
  withoutFormulas(problem: Problem): Problem {
    if (!this.blank) {
      const blank = (this.blank = new Lifting(this.source));
      const zero = blank.graph.constant(0);
      blank.rebuild(() => zero);
    }
    return this.blank.restate(problem, { convex: false }).problem;
  }

  #boundNode(bound: number): number {
    const { variables, rows } = this.stated;
    const i = bound >> 1;
    return (i < variables.length ? variables[i] : rows[i - variables.length])[bound & 1] ?? NONE;
  }

  #breakpoints({ x, reach, matters }: Vicinity): Breakpoints {
    const { variables, rows, objective } = this.source;
    const outputs: Output[] = [];
    for (let i = 0; i < variables + rows.length; i++) {
      if (!matters(i)) continue;
      if (i >= variables) outputs.push([rows[i - variables], i]);
      for (const node of [this.#boundNode(2 * i), this.#boundNode(2 * i + 1)]) {
        if (node !== NONE && this.known.hasParameters(node)) outputs.push([node, i]);
      }
    }
    return new Breakpoints(this.source, x, reach, [...outputs, [objective, -1]]);
  }

  #site(node: number, found: Breakpoints | undefined): Site {
    const { ops, first, second, terms } = this.source.graph;
    const owner = found?.owners[node] ?? -1;
    if (!this.known.hasVariables(node)) return { owner, variable: -1 };
    while (!isLeaf(ops[node])) {
      const operands = isList(ops[node]) ? terms.subarray(first[node], second[node]) : [first[node], second[node]];
      node = operands.find((operand) => this.known.hasVariables(operand)) as number;
    }
    return { owner, variable: first[node] };
  }
}
