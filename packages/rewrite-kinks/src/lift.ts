import { Lifting, NONE, Op, type Expressions } from '@alm/graph';
import { normOf, type Norm } from './norms.js';
import { Role } from './roles.js';

/** A two-sided kink whose gap, a − b or the operand of `abs`, is written as p − q with p, q ≥ 0. */
export interface Split {
  readonly node: number;
  /** The indices of p and q in x. With one of them held at 0, the kink is exactly one of its branches. */
  readonly sides: readonly [number, number];
}

/** The problem with each kink treated as its role says. Two-sided ones stay as they are, unless `splits` takes them. */
export function liftKinks(source: Expressions, roles: Uint8Array, splits?: Split[]): Lifting {
  const lifting = new Lifting(source);
  const { graph } = lifting;
  const { ops, first, second } = source.graph;
  lifting.rebuild((node) => {
    const role: Role = roles[node];
    if (role === Role.Unchanged || role === Role.Merged) return undefined;
    const op: Op = ops[node];
    const a = lifting.image(first[node]);
    if (role === Role.FirstBranch) return a;
    if (role === Role.SecondBranch) return op === Op.Abs ? graph.scale(-1, a) : lifting.image(second[node]);
    if (role === Role.Squared) {
      const inside = lifting.image(first[first[node]]);
      return ops[first[node]] === Op.Abs ? graph.unary('square', inside) : inside;
    }
    if (role === Role.TwoSided) return splits && op !== Op.Sqrt ? split(lifting, node, splits) : undefined;
    if (op === Op.Sqrt) return boundNorm(lifting, node);
    return op === Op.Abs ? split(lifting, node) : boundExtreme(lifting, node, roles);
  });
  return lifting;
}

/** With a − b = p − q: |a| = p + q where b is 0, max(a, b) = b + p and min(a, b) = b − q, once p or q is 0. */
export function split(lifting: Lifting, node: number, splits?: Split[]): number {
  const { graph } = lifting;
  const op: Op = graph.ops[node];
  const [a, b] = [graph.first[node], op === Op.Abs ? NONE : graph.second[node]];
  const sides = [lifting.addVariable(a, b, 0), lifting.addVariable(b, a, 0)] as const;
  const [p, q] = [graph.variable(sides[0]), graph.variable(sides[1])];
  const gap = b === NONE ? lifting.image(a) : graph.subtract(lifting.image(a), lifting.image(b));
  lifting.addRow(graph.sum([gap, p, q], [1, -1, 1]), '==', ...sides);
  splits?.push({ node, sides });
  if (op === Op.Abs) return graph.add(p, q);
  return op === Op.Max ? graph.add(lifting.image(b), p) : graph.subtract(lifting.image(b), q);
}

/** One variable above all operands of a `max` and of those merged into it, or below those of a `min`. */
function boundExtreme(lifting: Lifting, root: number, roles: Uint8Array): number {
  const { graph } = lifting;
  const isMax = graph.ops[root] === Op.Max;
  const operands: number[] = [];
  let limit = isMax ? -Infinity : Infinity;
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop() as number;
    const constant = graph.constantValue(node);
    if (constant !== undefined) limit = isMax ? Math.max(limit, constant) : Math.min(limit, constant);
    else if (node !== root && roles[node] !== Role.Merged) operands.push(lifting.image(node));
    else if (graph.ops[node] !== Op.Abs) pending.push(graph.second[node], graph.first[node]);
    else operands.push(lifting.image(graph.first[node]), graph.scale(-1, lifting.image(graph.first[node])));
  }
  const t = isMax ? lifting.addVariable(root, NONE, limit) : lifting.addVariable(root, NONE, -Infinity, limit);
  for (const operand of operands) lifting.addRow(graph.subtract(operand, graph.variable(t)), isMax ? '<=' : '>=', t);
  return graph.variable(t);
}

export function boundNorm(lifting: Lifting, node: number): number {
  const { graph } = lifting;
  const { nodes, weights } = normOf(graph, node) as Norm;
  const t = lifting.addVariable(node, NONE);
  lifting.addNorm(
    t,
    nodes.map((entry, k) => graph.scale(Math.sqrt(weights[k]), lifting.image(entry))),
  );
  return graph.variable(t);
}
