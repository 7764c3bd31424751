import { seededRandom } from '@alm/core';
import { isBinary, isLeaf, isList, isStep, nodeValues, Op, type Expressions, type Graph } from '@alm/graph';

/** Random moves by which a breakpoint is tried. One alone may happen to run along it. */
const MOVES = 2;
/** A parameter counts as uncertain by this share, so that 0.1 + 0.2 lies on a breakpoint at 0.3. */
const ROUNDING = 8 * Number.EPSILON;
/** The owner of a node that nothing needs. */
export const UNUSED = -2;

/** A node that matters, and a number from −1 up by which the caller knows the place where it stands. */
export type Output = readonly [node: number, owner: number];

/** Which nodes have a say in some outputs near a point, and which of those are not smooth there. */
export class Breakpoints {
  /** By node: the owner of an output that needs it. A branch that is not taken is not needed. */
  readonly owners: Int32Array;
  /** By node: 1 if moves of the variables by `reach` could bring it onto a kink or a jump. */
  readonly near: Uint8Array;
  readonly values: Float64Array;

  constructor(
    private readonly source: Expressions,
    x: Float64Array,
    reach: Float64Array,
    outputs: Iterable<Output>,
  ) {
    const { graph, size, parameters } = source;
    this.values = nodeValues(source, x);
    this.near = new Uint8Array(size);
    const random = seededRandom(1);
    const draw = (): number => (random() < 0.5 ? -1 : 1) * (1 + random());
    for (let move = 0; move < MOVES; move++) {
      const moved = nodeValues(
        { graph, size, parameters: parameters.map((value) => value * (1 + ROUNDING * draw())) },
        x.map((value, j) => value + reach[j] * draw()),
      );
      for (let node = 0; node < size; node++) {
        const gap = gapOf(graph, node, this.values);
        if (Number.isNaN(gap)) continue;
        if (Math.abs(gap) <= (Math.abs(gapOf(graph, node, moved) - gap) || 0)) this.near[node] = 1;
      }
    }
    this.owners = new Int32Array(size).fill(UNUSED);
    for (const [node, owner] of outputs) this.owners[node] = owner;
    for (let node = size - 1; node >= 0; node--) if (this.owners[node] !== UNUSED) this.#passDown(node);
  }

  #passDown(node: number): void {
    const { owners, values } = this;
    const { graph } = this.source;
    const { ops, first, second, terms } = graph;
    const op: Op = ops[node];
    const [a, b, owner] = [first[node], second[node], owners[node]];
    if (isLeaf(op)) return;
    if (op === Op.Sum) for (let t = a; t < b; t++) owners[terms[t]] = owner;
    else if (op === Op.If) owners[terms[a]] = owners[terms[values[terms[a]] === 0 ? a + 2 : a + 1]] = owner;
    else if ((op === Op.Max || op === Op.Min) && !this.near[node]) owners[values[node] === values[a] ? a : b] = owner;
    else if (smoothsOperand(graph, node)) owners[first[a]] = owner;
    else {
      owners[a] = owner;
      if (isBinary(op)) owners[b] = owner;
    }
  }

  /** The needed nodes on a breakpoint whose operands depend on a variable or a parameter that moves. */
  crossed(variables: (index: number) => boolean, parameters: (index: number) => boolean): number[] {
    const { graph, size } = this.source;
    const { ops, first, second, terms } = graph;
    const { owners, near } = this;
    const moves = new Uint8Array(size);
    const crossed: number[] = [];
    for (let node = 0; node < size; node++) {
      const op: Op = ops[node];
      const a = first[node];
      if (owners[node] === UNUSED || op === Op.Constant) continue;
      if (isLeaf(op)) moves[node] = +(op === Op.Variable ? variables(a) : parameters(a));
      else if (isList(op)) for (let t = a; t < second[node]; t++) moves[node] |= moves[terms[t]];
      else if (smoothsOperand(graph, node)) moves[node] = moves[first[a]];
      else moves[node] = moves[a] | (isBinary(op) ? moves[second[node]] : 0);
      if (near[node] && moves[op === Op.If ? terms[a] : node]) crossed.push(node);
      if (isStep(op)) moves[node] = 0;
    }
    return crossed;
  }
}

/** The square of an `abs` or a root, or a higher power of an `abs`, has two derivatives where the operand has none. */
export function smoothsOperand({ ops, first, constants }: Graph, node: number): boolean {
  const inner: Op = ops[first[node]];
  if (ops[node] === Op.Square) return inner === Op.Abs || inner === Op.Sqrt;
  return ops[node] === Op.FixedPower && inner === Op.Abs && constants[node] >= 2;
}

/** What vanishes where a node or one of its first two derivatives jumps. NaN if that happens nowhere. */
function gapOf({ ops, first, second, terms, constants }: Graph, node: number, values: Float64Array): number {
  const op: Op = ops[node];
  if (op === Op.If) return values[terms[first[node]]];
  if (op <= Op.Divide) return NaN;
  const a = values[first[node]];
  const b = isBinary(op) ? values[second[node]] : constants[node];
  if (op === Op.Min || op === Op.Max || (op >= Op.Less && op <= Op.NotEqual)) return a - b;
  switch (op) {
    case Op.Abs:
    case Op.Sign:
    case Op.Not:
    case Op.Sqrt:
    case Op.XLogX:
      return a;
    case Op.And:
    case Op.Or:
      return a * b;
    case Op.FixedPower:
    case Op.Power:
      return b < 2 && !Number.isInteger(b) ? a : NaN;
    case Op.SignPower:
      return b <= 2 ? a : NaN;
    case Op.Huber:
      return Math.abs(a) - b;
    case Op.Atan2:
      return b > 0 ? NaN : a;
    case Op.Floor:
    case Op.Ceil:
    case Op.Trunc:
      return a - Math.round(a);
    case Op.Round:
      return a - Math.floor(a) - 0.5;
    case Op.Remainder:
      return a / b - Math.round(a / b);
    default:
      return NaN;
  }
}
