// Derivatives as further nodes of the formula's graph, so that one evaluator serves values, slopes and curvatures.
import { isBinary, isLeaf, isList, isStep, Op, type BinaryOperator, type Graph, type UnaryOperator } from '@alm/graph';

/** Stands for a derivative that is 0 everywhere. */
export const ZERO = -1;

export class Differentiator {
  /** The nodes from here on are derivatives. In their products, 0 times anything is 0. */
  readonly firstNode: number;
  private readonly one: number;
  /** By variable and node; and by node and operand, for the derivative of one operation. */
  private readonly totals: number[][] = [];
  private readonly partials: number[] = [];

  constructor(private readonly graph: Graph) {
    this.firstNode = graph.size;
    this.one = graph.constant(1);
  }

  /** The node of ∂node/∂xⱼ, or `ZERO`. */
  derivative(node: number, j: number): number {
    const known = (this.totals[j] ??= []);
    // Operands come before their users, so going upwards needs no recursion, however long a formula is.
    for (let next = known.length; next <= node; next++) known.push(this.chain(next, j, known));
    return known[node];
  }

  private chain(node: number, j: number, known: readonly number[]): number {
    const { graph } = this;
    const op: Op = graph.ops[node];
    const a = graph.first[node];
    const b = graph.second[node];
    if (isLeaf(op)) return op === Op.Variable && a === j ? this.one : ZERO;
    if (op === Op.If) {
      const [then, otherwise] = [known[graph.terms[a + 1]], known[graph.terms[a + 2]]];
      if (then === ZERO && otherwise === ZERO) return ZERO;
      const branch = (derivative: number): number => (derivative === ZERO ? graph.constant(0) : derivative);
      return graph.conditional(graph.terms[a], branch(then), branch(otherwise));
    }
    if (isList(op)) {
      const [terms, weights]: number[][] = [[], []];
      for (let t = a; t < b; t++) {
        if (known[graph.terms[t]] === ZERO) continue;
        terms.push(known[graph.terms[t]]);
        weights.push(graph.weights[t]);
      }
      return terms.length > 0 ? graph.sum(terms, weights) : ZERO;
    }
    if (isStep(op)) return ZERO;
    const left = this.through(node, 0, known[a]);
    const right = isBinary(op) ? this.through(node, 1, known[b]) : ZERO;
    return left === ZERO ? right : right === ZERO ? left : graph.add(left, right);
  }

  private through(node: number, operand: 0 | 1, inner: number): number {
    if (inner === ZERO) return ZERO;
    const outer = (this.partials[2 * node + operand] ??= partial(this.graph, node, operand));
    return inner === this.one ? outer : this.graph.binary('multiply', outer, inner);
  }
}

/** The derivative of the operation v = op(a, b) in one operand. At a kink it is that of the side that models take. */
function partial(graph: Graph, v: number, operand: 0 | 1): number {
  const a = graph.first[v];
  const b = graph.second[v];
  const of = (name: UnaryOperator, u: number): number => graph.unary(name, u);
  const of2 = (name: BinaryOperator, u: number, w: number): number => graph.binary(name, u, w);
  const times = (u: number, w: number): number => of2('multiply', u, w);
  const affine = (factor: number, u: number, constant = 0): number => graph.sum([u], [factor], constant);
  const over = (constant: number, u: number): number => of2('divide', graph.constant(constant), u);
  const oneLessSquare = (): number => times(affine(-1, a, 1), affine(1, a, 1));
  const op: Op = graph.ops[v];
  // prettier-ignore
  switch (op) {
    case Op.Multiply: return operand ? a : b;
    case Op.Divide: return operand ? affine(-1, of2('divide', v, b)) : over(1, b);
    case Op.Power: return operand ? times(v, of('log', a)) : times(b, of2('power', a, affine(1, b, -1)));
    case Op.SignPower: return operand ? times(v, of('log', of('abs', a))) : times(b, of2('power', of('abs', a), affine(1, b, -1)));
    case Op.LogAddExp: return of('logistic', operand ? graph.subtract(b, a) : graph.subtract(a, b));
    case Op.Huber: return operand ? of2('max', graph.subtract(of('abs', a), b), graph.constant(0)) : of2('min', of2('max', a, affine(-1, b)), b);
    case Op.Atan2: return of2('divide', operand ? affine(-1, a) : b, graph.add(of('square', a), of('square', b)));
    case Op.Remainder: return operand ? affine(-1, of('trunc', of2('divide', a, b))) : graph.constant(1);
    case Op.Min: case Op.Max: return of2(operand ? 'notEqual' : 'equal', v, a);
    case Op.Square: return affine(2, a);
    case Op.FixedPower: return affine(graph.constants[v], of2('power', a, graph.constant(graph.constants[v] - 1)));
    case Op.Sqrt: return over(0.5, v);
    case Op.Exp: return v;
    case Op.Log: return over(1, a);
    case Op.Log10: return over(Math.LOG10E, a);
    case Op.Sin: return of('cos', a);
    case Op.Cos: return affine(-1, of('sin', a));
    case Op.Tan: return affine(1, of('square', v), 1);
    case Op.Asin: return over(1, of('sqrt', oneLessSquare()));
    case Op.Acos: return over(-1, of('sqrt', oneLessSquare()));
    case Op.Atan: return over(1, affine(1, of('square', a), 1));
    case Op.Sinh: return of('cosh', a);
    case Op.Cosh: return of('sinh', a);
    // 4σ(2a)σ(−2a) keeps its digits where tanh is near ±1, and neither it nor its derivative overflows.
    case Op.Tanh: return affine(4, times(of('logistic', affine(2, a)), of('logistic', affine(-2, a))));
    case Op.Asinh: return over(1, of('sqrt', affine(1, of('square', a), 1)));
    case Op.Acosh: return over(1, of('sqrt', affine(-1, oneLessSquare())));
    case Op.Atanh: return over(1, oneLessSquare());
    case Op.Logistic: return times(v, of('logistic', affine(-1, a)));
    case Op.XLogX: return affine(1, of('log', a), 1);
    case Op.Abs: return affine(-2, of2('less', a, graph.constant(0)), 1);
    default: throw new RangeError(`the operator ${op} has no derivative rule`);
  }
}
