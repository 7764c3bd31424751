import { AlmError } from '@alm/core';
import type { Graph } from '../graph/graph.js';
import { isBinary, isLeaf, isList, isRounding, isStep, Op } from '../graph/operators.js';
import { Arena } from './arena.js';

/** The degree of whatever is not a polynomial of degree at most 2. */
const GENERAL = 3;
/** How many of a slot's latest functions are searched for a repeat. More seldom find one. */
const REPEAT_SEARCH = 4;

/**
 * The part of a graph that the outputs need, as a program over slots: the variables, a slot that holds zero, the
 * operations, f, and the rows. An operand is an edge, worth scale·value[source] + shift, so constants and sums of one
 * term take no slot. Nested sums are flattened unless they are shared, and every output is a sum.
 */
export class Tape {
  readonly arena = new Arena();
  /** The number of slots. */
  size: number;
  edges = 0;
  /** Something that depends on x is rounded, or reduced to its sign. */
  rounds = false;
  /** The slot of f. The rows follow it. */
  readonly objective: number;

  readonly ops: Uint8Array;
  /** Slot k has the edges from `start[k]` up to `start[k + 1]`. */
  readonly start: Int32Array;
  /** As in the graph. */
  readonly constants: Float64Array;
  /** In x: 0, 1, 2, or 3 for anything else. */
  readonly degree: Uint8Array;
  /** 1 if the slot's gradient can be other than zero. */
  readonly active: Uint8Array;
  readonly source: Int32Array;
  readonly scale: Float64Array;
  /** Zero on the edges of a sum. */
  readonly shift: Float64Array;
  /** The slot of each parameter, or 0 if no output depends on it. */
  readonly parameters: Int32Array;

  constructor(
    graph: Graph,
    readonly variables: number,
    objective: number,
    rows: ArrayLike<number>,
  ) {
    const { arena } = this;
    const uses = arena.ints(graph.size);
    uses[objective]++;
    for (let i = 0; i < rows.length; i++) uses[rows[i]]++;
    const needs = countUses(graph, uses);
    const slots = variables + rows.length + 2 + needs.slots;
    const edges = rows.length + 1 + needs.edges;
    this.ops = arena.bytes(slots);
    this.start = arena.ints(slots + 1);
    this.constants = arena.floats(slots);
    this.degree = arena.bytes(slots).fill(1, 0, variables);
    this.active = arena.bytes(slots).fill(1, 0, variables);
    this.source = arena.ints(edges);
    this.scale = arena.floats(edges);
    this.shift = arena.floats(edges);
    this.parameters = arena.ints(graph.parameterNodes.length);
    this.size = variables + 1;

    const recorder = new Recorder(graph, this, uses);
    recorder.recordOperations();
    this.objective = this.size;
    recorder.recordOutput(objective);
    for (let i = 0; i < rows.length; i++) recorder.recordOutput(rows[i]);
  }
}

/**
 * Counts 1 for each use of a node as a term of a sum and 2 for any other, so that a sum counted 1 can be merged into
 * its only user. Returns bounds on the slots and edges that the nodes in use will take.
 */
function countUses(graph: Graph, uses: Int32Array): { slots: number; edges: number } {
  const { ops, first, second, terms } = graph;
  let slots = 0;
  let edges = 0;
  for (let node = graph.size - 1; node >= 0; node--) {
    const op = ops[node];
    if (uses[node] === 0 || op < Op.Parameter) continue;
    if (op === Op.Sum) {
      const count = second[node] - first[node];
      for (let t = first[node]; t < second[node]; t++) uses[terms[t]]++;
      edges += uses[node] === 1 ? count - 1 : count;
      if (uses[node] > 1) slots++;
      continue;
    }
    slots++;
    if (isList(op)) {
      for (let t = first[node]; t < second[node]; t++) uses[terms[t]] += 2;
      edges += 3;
    } else if (!isLeaf(op)) {
      uses[first[node]] += 2;
      edges++;
      if (!isBinary(op)) continue;
      uses[second[node]] += 2;
      edges++;
    }
  }
  return { slots, edges };
}

/** Fills a tape. A node that has been seen is worth scales[node]·value[slots[node]] + shifts[node]. */
class Recorder {
  private readonly slots: Int32Array;
  private readonly scales: Float64Array;
  private readonly shifts: Float64Array;
  /** Sums waiting to be merged into the one being recorded. Their weights are in `scales`. */
  private readonly pending: number[] = [];
  /** By slot: the latest costly function of it, and for such a function the one before. 0 for none. */
  private readonly latestFunction: Int32Array;
  private readonly earlierFunction: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly tape: Tape,
    private readonly uses: Int32Array,
  ) {
    this.slots = tape.arena.ints(graph.size);
    this.scales = tape.arena.floats(graph.size);
    this.shifts = tape.arena.floats(graph.size);
    this.latestFunction = tape.arena.ints(tape.ops.length);
    this.earlierFunction = tape.arena.ints(tape.ops.length);
  }

  recordOperations(): void {
    const { graph, tape, uses, slots, scales, shifts } = this;
    const { ops, first, second, constants, terms } = graph;
    for (let node = 0; node < graph.size; node++) {
      if (uses[node] === 0) continue;
      const op = ops[node];
      scales[node] = 1;
      if (op === Op.Variable) {
        slots[node] = first[node];
        if (first[node] >= tape.variables) {
          throw new AlmError('size-mismatch', `x[${first[node]}] is used, but x has ${tape.variables} entries`);
        }
      } else if (op === Op.Constant) {
        slots[node] = tape.variables;
        shifts[node] = constants[node];
      } else if (op === Op.Sum) {
        if (uses[node] > 1) this.recordSum(node);
      } else if (op > Op.Square) slots[node] = this.recordFunction(node);
      else {
        if (op === Op.Parameter) tape.parameters[first[node]] = tape.size;
        else if (op === Op.If) for (let t = first[node]; t < second[node]; t++) this.addOperand(terms[t]);
        else {
          this.addOperand(first[node]);
          if (isBinary(op)) this.addOperand(second[node]);
        }
        tape.constants[tape.size] = constants[node];
        slots[node] = this.close(op);
      }
    }
  }

  recordOutput(node: number): void {
    const { tape } = this;
    if (this.graph.ops[node] === Op.Sum && this.uses[node] === 1) this.addTerms(node);
    else {
      tape.constants[tape.size] = this.shifts[node];
      tape.source[tape.edges] = this.slots[node];
      tape.scale[tape.edges++] = this.scales[node];
    }
    this.close(Op.Sum);
  }

  /** Models repeat terms like cos(xⱼ) in row after row. Each is worked out once. */
  private recordFunction(node: number): number {
    const { graph, tape, latestFunction, earlierFunction } = this;
    const op = graph.ops[node];
    const operand = graph.first[node];
    const from = this.slots[operand];
    for (let k = latestFunction[from], tries = 0; k !== 0 && tries < REPEAT_SEARCH; k = earlierFunction[k], tries++) {
      if (tape.ops[k] !== op || tape.constants[k] !== graph.constants[node]) continue;
      const e = tape.start[k];
      if (tape.scale[e] === this.scales[operand] && tape.shift[e] === this.shifts[operand]) return k;
    }
    this.addOperand(operand);
    tape.constants[tape.size] = graph.constants[node];
    earlierFunction[tape.size] = latestFunction[from];
    return (latestFunction[from] = this.close(op));
  }

  private recordSum(node: number): void {
    const { tape } = this;
    this.addTerms(node);
    if (tape.edges - tape.start[tape.size] > 1) {
      this.slots[node] = this.close(Op.Sum);
      return;
    }
    this.slots[node] = tape.source[--tape.edges];
    this.scales[node] = tape.scale[tape.edges];
    this.shifts[node] = tape.constants[tape.size];
  }

  /** Gives the open slot the edges and the constant of a sum, and of all the sums that only it uses. */
  private addTerms(root: number): void {
    const { graph, tape, uses, slots, scales, shifts, pending } = this;
    const { ops, first, second, constants, terms, weights } = graph;
    const { source, scale } = tape;
    let edges = tape.edges;
    let constant = 0;
    for (let node: number | undefined = root; node !== undefined; node = pending.pop()) {
      const factor = scales[node];
      if (constants[node] !== 0) constant += factor * constants[node];
      for (let t = first[node]; t < second[node]; t++) {
        const term = terms[t];
        const weight = factor * weights[t];
        if (ops[term] === Op.Sum && uses[term] === 1) {
          scales[term] = weight;
          pending.push(term);
        } else {
          if (shifts[term] !== 0) constant += weight * shifts[term];
          source[edges] = slots[term];
          scale[edges++] = weight * scales[term];
        }
      }
    }
    tape.edges = edges;
    tape.constants[tape.size] = constant;
  }

  private addOperand(node: number): void {
    const { tape } = this;
    tape.source[tape.edges] = this.slots[node];
    tape.scale[tape.edges] = this.scales[node];
    tape.shift[tape.edges++] = this.shifts[node];
  }

  /** Ends the open slot, and returns it. */
  private close(op: Op): number {
    const { tape } = this;
    const { source, degree, active, start, edges } = tape;
    const slot = tape.size++;
    const e = start[slot];
    let highest = 0;
    let moves = 0;
    for (let k = e; k < edges; k++) {
      highest = Math.max(highest, degree[source[k]]);
      moves |= active[source[k]];
    }
    if (op !== Op.Sum && highest > 0) {
      const left = degree[source[e]];
      if (op === Op.Multiply) highest = left + degree[source[e + 1]];
      else if (op === Op.Square) highest = 2 * left;
      else if (op === Op.Divide ? degree[source[e + 1]] > 0 : op !== Op.If || left > 0) highest = GENERAL;
    }
    if (highest > 0 && isRounding(op)) tape.rounds = true;
    tape.ops[slot] = op;
    start[slot + 1] = edges;
    degree[slot] = Math.min(highest, GENERAL);
    active[slot] = isStep(op) ? 0 : moves;
    return slot;
  }
}
