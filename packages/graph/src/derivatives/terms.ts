import { grown } from '../graph/columns.js';
import { Op } from '../graph/operators.js';
import { findSplits } from './hubs.js';
import type { Point } from './point.js';
import { curvesAcross, curvesIn, times } from './rules.js';
import type { Tape } from './tape.js';

/** The fields of a term. */
export enum Term {
  /** The operation whose second derivative it is, or the pair that it was split from. */
  Origin,
  /** The edges of its two operands. The second is −1 for the side of a split pair that stays whole. */
  First,
  Second,
  /** The lesser of its two bases. */
  Other,
  /** The next term with the same greater base, or 0. */
  Next,
  /** Where its weight is added: an entry of the Hessian, or ~pair. */
  Target,
  Size,
}

/**
 * The Hessian is Σ adjoint·(∂²φ/∂a∂b)·∇a∇bᵀ over the operations φ and their operands a, b. Each slot has a base, with
 * ∇slot = factor·∇base: the one base of all its active operands, or else itself. So every term is a weight on two
 * bases. If both are variables it is one entry of the Hessian. The others are merged into pairs of slots.
 */
export class Terms {
  /** The terms, each at a multiple of `Term.Size` other than 0. */
  data: Int32Array;
  length: number = Term.Size;
  /** By slot: the first term whose greater base it is, or 0. */
  readonly firstOf: Int32Array;
  /** The two bases of each pair. */
  readonly pairs: number[] = [];
  /** The pairs that were not split into further terms, whose outer products are left to be formed. */
  readonly whole: number[] = [];

  /** Where the terms of operations end, and those of split pairs begin. */
  private readonly firstSplit: number;
  private readonly base: Int32Array;
  private readonly factor: Float64Array;
  /** The slots whose factors are needed and are not 1, in falling order. */
  private readonly links: Int32Array;
  private linkCount = 0;

  constructor(private readonly tape: Tape) {
    const { arena, variables, objective } = tape;
    this.data = arena.ints(Term.Size * (objective - variables + 2));
    this.firstOf = arena.ints(objective);
    this.factor = arena.floats(objective).fill(1);
    this.base = arena.ints(objective);
    this.links = arena.ints(objective - variables);
    this.findTerms();
    this.firstSplit = this.length;
    this.findPairs();
    this.findLinks();
  }

  /** Adds each term's weight to its entry, or to the weight of its pair. */
  evaluate({ partial, second, adjoint }: Point, entries: Float64Array, weights: Float64Array): void {
    const { data, base, factor, links, firstSplit } = this;
    const { start, source, active } = this.tape;
    for (let l = this.linkCount - 1; l >= 0; l--) {
      const k = links[l];
      let sum = 0;
      for (let e = start[k], end = start[k + 1]; e < end; e++) {
        if (active[source[e]] === 1) sum += times(partial[e], factor[source[e]]);
      }
      factor[k] = sum;
    }
    for (let t: number = Term.Size; t < this.length; t += Term.Size) {
      const k = data[t + Term.Origin];
      const e = data[t + Term.First];
      const f = data[t + Term.Second];
      const a = source[e];
      const b = f < 0 ? this.pairs[2 * k + 1] : source[f];
      const outer = t < firstSplit ? adjoint[k] : weights[k];
      const inner = t < firstSplit ? second[3 * k + e + f - 2 * start[k]] : times(partial[e], f < 0 ? 1 : partial[f]);
      let weight = outer * inner * factor[a] * factor[b];
      if (weight !== weight && (outer === 0 || inner === 0 || factor[a] === 0 || factor[b] === 0)) continue;
      // ∇a∇bᵀ + ∇b∇aᵀ, where the two are parallel.
      if (e !== f && base[a] === base[b]) weight *= 2;
      const target = data[t + Term.Target];
      if (target >= 0) entries[target] += weight;
      else weights[~target] += weight;
    }
  }

  private findTerms(): void {
    const { base } = this;
    const { variables, objective, ops, start, source, active } = this.tape;
    for (let j = 0; j <= variables; j++) base[j] = j;
    for (let k = variables + 1; k < objective; k++) {
      base[k] = k;
      if (active[k] === 0) continue;
      const op = ops[k];
      const first = start[k];
      let common = -1;
      for (let e = first; e < start[k + 1] && common !== k; e++) {
        const from = source[e];
        if (active[from] === 0) continue;
        if (op > Op.If) {
          if (curvesIn(op, e - first)) this.add(k, e, e, from);
          if (common >= 0 && curvesAcross(op)) this.add(k, first, e, from);
        }
        common = common < 0 || common === base[from] ? base[from] : k;
      }
      base[k] = common;
    }
  }

  /** Goes down the tape, since splitting a pair gives terms on lesser bases. */
  private findPairs(): void {
    const { tape, firstOf, pairs } = this;
    const splits = findSplits(tape, this.base);
    // One more than the latest pair with this lesser base.
    const latest = tape.arena.ints(tape.objective);
    let count = 0;
    for (let a = tape.objective - 1; a > tape.variables; a--) {
      const first = count;
      for (let t = firstOf[a]; t !== 0; t = this.data[t + Term.Next]) {
        const b = this.data[t + Term.Other];
        if (latest[b] <= first) {
          pairs.push(a, b);
          if (splits?.[a]) this.split(count, a, b);
          else this.whole.push(count);
          latest[b] = ++count;
        }
        this.data[t + Term.Target] = ~(latest[b] - 1);
      }
    }
  }

  /** Writes ∇a as the sum over its edges. */
  private split(pair: number, a: number, b: number): void {
    const { start, source, active } = this.tape;
    for (let e = start[a]; e < start[a + 1]; e++) {
      if (active[source[e]] === 0) continue;
      if (a !== b) this.add(pair, e, -1, b);
      else for (let f = start[a]; f <= e; f++) if (active[source[f]] === 1) this.add(pair, e, f, source[f]);
    }
  }

  private findLinks(): void {
    const { data, base, links } = this;
    const { arena, variables, objective, start, source } = this.tape;
    const needed = arena.bytes(objective);
    for (let t: number = Term.Size; t < this.length; t += Term.Size) {
      needed[source[data[t + Term.First]]] = 1;
      if (data[t + Term.Second] >= 0) needed[source[data[t + Term.Second]]] = 1;
    }
    for (let k = objective - 1; k > variables; k--) {
      if (needed[k] === 0 || base[k] === k) continue;
      links[this.linkCount++] = k;
      for (let e = start[k]; e < start[k + 1]; e++) needed[source[e]] = 1;
    }
  }

  /** A term on the source of edge `first` and the slot `other`. */
  private add(origin: number, first: number, second: number, other: number): void {
    const { base, firstOf, length: t } = this;
    if (t === this.data.length) this.data = grown(this.data, 2 * t);
    const { data } = this;
    const a = base[this.tape.source[first]];
    const b = base[other];
    data[t + Term.Origin] = origin;
    data[t + Term.First] = first;
    data[t + Term.Second] = second;
    data[t + Term.Other] = a < b ? a : b;
    data[t + Term.Next] = firstOf[a < b ? b : a];
    firstOf[a < b ? b : a] = t;
    this.length += Term.Size;
  }
}
