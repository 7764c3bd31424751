import type { Problem } from '@alm/core';
import { isBinary, isLeaf, KnownValues, Op, type Expressions } from '@alm/graph';
import { EXACT, GUARDED, HIGHER, LOWER, reversed, wantOfOperand, wantsOfOutputs } from './monotony.js';
import { normOf } from './norms.js';
import { findRanges, settledBranch, type Ranges } from './ranges.js';

/** What is to be done with a node. */
export enum Role {
  Unchanged,
  /** The bounds settle which branch holds: the first operand, or else the second (for `abs`, minus the first). */
  FirstBranch,
  SecondBranch,
  /** The square of an `abs` or a norm, which is smooth. */
  Squared,
  /** The model only gains from a lower value (a higher one of `min`), so a variable beyond it is exact. */
  Bounded,
  /** A part of a bounded `max` or `min`, whose variable bounds its operands directly. */
  Merged,
  /** The model may gain from either side, so it stays, and its branches are examined if a solve ends on it. */
  TwoSided,
}

/** The role of each node, for the parameters and bounds that the problem has now. Norms are bounded only `withCones`. */
export function assignRoles(source: Expressions, problem: Problem, withCones: boolean): Uint8Array {
  return new Assignment(source, problem, withCones).roles;
}

/** Goes down the nodes, so that each has heard from all its users before its turn. */
class Assignment {
  readonly roles: Uint8Array;
  private readonly wants: Uint8Array;
  /** By node: how many of its users are smooth operations or outputs, and how many are a bounded `max` or `min`. */
  private readonly plainUses: Uint8Array;
  private readonly mergingUses: Uint8Array;
  private readonly known: KnownValues;
  private readonly ranges: Ranges;

  constructor(
    private readonly source: Expressions,
    problem: Problem,
    private readonly withCones: boolean,
  ) {
    const { graph, size, parameters } = source;
    this.roles = new Uint8Array(size);
    this.known = new KnownValues(graph, parameters);
    this.ranges = findRanges(source, problem, this.known);
    this.wants = wantsOfOutputs(source, problem);
    this.plainUses = new Uint8Array(size);
    this.mergingUses = new Uint8Array(size);
    this.#countUses();
    for (let node = size - 1; node >= 0; node--) {
      if (this.wants[node] !== 0 && !isLeaf(graph.ops[node]) && this.known.hasVariables(node)) this.#visit(node);
    }
  }

  /** Counts up to 2, which is all that merging needs to know. Users that the model has no want of count too. */
  #countUses(): void {
    const { graph, size, objective, rows } = this.source;
    const { ops, first, second, terms } = graph;
    const uses = this.plainUses;
    uses[objective] = 2;
    for (let i = 0; i < rows.length; i++) uses[rows[i]] = 2;
    for (let node = 0; node < size; node++) {
      const op: Op = ops[node];
      if (op === Op.Sum || op === Op.If) for (let t = first[node]; t < second[node]; t++) uses[terms[t]] = 2;
      else if (!isLeaf(op)) {
        if (uses[first[node]] < 2) uses[first[node]]++;
        if (isBinary(op) && uses[second[node]] < 2) uses[second[node]]++;
      }
    }
  }

  #visit(node: number): void {
    const { wants, ranges } = this;
    const { graph } = this.source;
    const op: Op = graph.ops[node];
    const [a, b, want] = [graph.first[node], graph.second[node], wants[node]];
    if (op === Op.If) for (let t = a; t < b; t++) wants[graph.terms[t]] |= GUARDED;
    else if (op === Op.Sum) {
      const opposite = reversed(want);
      for (let t = a; t < b; t++) wants[graph.terms[t]] |= graph.weights[t] > 0 ? want : opposite;
    } else if (want & GUARDED || !this.#visitKink(node, op, want)) {
      wants[a] |= wantOfOperand(graph, node, false, want, ranges);
      if (isBinary(op)) wants[b] |= wantOfOperand(graph, node, true, want, ranges);
    }
  }

  /** Returns false, having at most given it a role, if its operands are to be treated as those of a smooth operation. */
  #visitKink(node: number, op: Op, want: number): boolean {
    const { wants, roles, known } = this;
    const { graph } = this.source;
    const a = graph.first[node];
    if (op === Op.Abs || op === Op.Max || op === Op.Min) {
      this.#visitBranches(node, op, want);
      return true;
    }
    if (op === Op.Sqrt && normOf(graph, node, known)) {
      const bounded = want === LOWER && this.withCones;
      roles[node] = bounded ? Role.Bounded : Role.TwoSided;
      wants[a] |= bounded ? LOWER : EXACT;
      return true;
    }
    const isAbs = graph.ops[a] === Op.Abs;
    if (op === Op.Square && (isAbs || (graph.ops[a] === Op.Sqrt && normOf(graph, a, known)))) {
      roles[node] = Role.Squared;
      wants[graph.first[a]] |= isAbs ? EXACT : want;
      return true;
    }
    // From the second power on, |a|ᵖ has two continuous derivatives.
    if (op !== Op.FixedPower || !isAbs || graph.constants[node] < 2) return false;
    wants[graph.first[a]] |= EXACT;
    return true;
  }

  #visitBranches(node: number, op: Op, want: number): void {
    const { wants, roles, mergingUses } = this;
    const { graph } = this.source;
    const [a, b] = [graph.first[node], graph.second[node]];
    const branch = settledBranch(op, a, b, this.ranges);
    if (branch !== undefined) {
      roles[node] = branch === 0 ? Role.FirstBranch : Role.SecondBranch;
      if (branch === 0) wants[a] |= want;
      else if (op === Op.Abs) wants[a] |= reversed(want);
      else wants[b] |= want;
      return;
    }
    const bounded = want === (op === Op.Min ? HIGHER : LOWER);
    const merged = mergingUses[node] === 1 && this.plainUses[node] === 1;
    roles[node] = bounded ? (merged ? Role.Merged : Role.Bounded) : Role.TwoSided;
    for (const operand of op === Op.Abs ? [a] : [a, b]) {
      wants[operand] |= bounded && op !== Op.Abs ? want : EXACT;
      if (bounded && op !== Op.Abs) mergingUses[operand] = 1;
    }
  }
}
