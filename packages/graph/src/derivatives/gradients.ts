import { grown } from '../graph/columns.js';
import { Op } from '../graph/operators.js';
import { times } from './rules.js';
import type { Tape } from './tape.js';

/** In the place of an edge, this marks a step that adds a multiple of a whole gradient. */
const EXPAND = -1;
/** Up to this length, sorting by insertion beats the call of the built-in sort. */
const SHORT = 24;
/** The most entries that may be copied from one gradient to another. Each takes up to 24 bytes. */
const MOST_COPIES = 2 ** 24;

/**
 * The sparse gradients of chosen slots. The tape is cut into regions, each with one slot at its head through which
 * alone the rest is used: a chosen slot, or one that several regions share. A reverse sweep of a region gives its
 * head's derivatives in the variables and in earlier heads, whose gradients are then substituted. So an edge is
 * visited once, however many chosen slots depend on it.
 */
export class Gradients {
  /** The gradient of a head or a variable k has the entries from `begin[k]` up to `end[k]`, by rising column. */
  readonly begin: Int32Array;
  readonly end: Int32Array;
  columns: Int32Array;
  /** The entries. Before them lie a 1 for each variable, another 1, and the adjoints of the sweeps. */
  values: Float64Array;
  /** Where the entries end. */
  count: number;

  /** `values` before any step: it holds the linear terms of heads that are sums. */
  private initial: Float64Array;
  /** Triples (from, edge, to), for values[to] += values[from]·partial[edge], or (head, EXPAND, where each entry goes…). */
  private steps: Int32Array;
  private length = 0;
  /** The head of each slot's region, or 0. */
  private readonly head: Int32Array;
  /** The slots of a region form a falling list from its head. */
  private readonly next: Int32Array;
  /** For a variable, its latest entry. For a head, the latest region found to use it. */
  private readonly seen: Int32Array;
  private readonly inputs: number[] = [];

  constructor(private readonly tape: Tape) {
    const { arena, size, edges, variables } = tape;
    this.begin = arena.ints(size);
    this.end = arena.ints(size);
    this.head = arena.ints(size);
    this.next = arena.ints(size);
    this.seen = arena.ints(size);
    this.columns = arena.ints(size + edges);
    this.values = this.initial = arena.floats(size + edges).fill(1, 0, variables + 1);
    this.steps = arena.ints(3 * edges);
    this.count = size;
    for (let j = 0; j < variables; j++) {
      this.columns[j] = this.begin[j] = j;
      this.end[j] = j + 1;
    }
  }

  choose(slot: number): void {
    this.head[slot] = slot;
  }

  /** Plans the steps, once the slots are chosen. Gives up if substituting would copy more than `budget` entries. */
  plan(budget: number): boolean {
    const { head, tape } = this;
    let left = Math.min(budget, MOST_COPIES);
    this.findRegions();
    for (let k = tape.variables + 1; k < tape.size; k++) {
      if (head[k] !== k) continue;
      const copies = this.findColumns(k);
      if ((left -= copies) < 0) return false;
      this.addSteps(k, copies);
    }
    if (this.length === 0) this.values = this.initial;
    else {
      this.initial = this.initial.subarray(0, this.count);
      this.values = tape.arena.floats(this.count);
    }
    return true;
  }

  evaluate(partial: Float64Array): void {
    const { values, steps, length, begin, end } = this;
    if (length > 0) values.set(this.initial);
    for (let s = 0; s < length;) {
      const from = steps[s++];
      const edge = steps[s++];
      const factor = values[from];
      if (edge !== EXPAND) values[steps[s++]] += times(factor, partial[edge]);
      else {
        values[from] = 0;
        for (let q = begin[from], last = end[from]; q < last; q++) values[steps[s++]] += times(factor, values[q]);
      }
    }
  }

  private findRegions(): void {
    const { head, next } = this;
    const { variables, size, start, source, active } = this.tape;
    const tail = this.end;
    for (let k = size - 1; k > variables; k--) {
      const region = head[k];
      if (region === 0) continue;
      if (region !== k) next[tail[region]] = k;
      tail[region] = k;
      for (let e = start[k]; e < start[k + 1]; e++) {
        const from = source[e];
        if (from < variables || active[from] === 0) continue;
        head[from] = head[from] === 0 || head[from] === region ? region : from;
      }
    }
  }

  /** Lays out a head's gradient and lists the heads that it uses. Returns how many entries those have in all. */
  private findColumns(region: number): number {
    const { head, next, seen, begin, end, inputs } = this;
    const { variables, start, source, active } = this.tape;
    const first = this.count;
    let { columns, count } = this;
    let copies = 0;
    for (let k = region; k !== 0; k = next[k]) {
      for (let e = start[k]; e < start[k + 1]; e++) {
        const from = source[e];
        if (from >= variables) {
          if (active[from] === 0 || head[from] !== from || seen[from] === region) continue;
          seen[from] = region;
          inputs.push(from);
          copies += end[from] - begin[from];
        }
        for (let q = begin[from], last = end[from]; q < last; q++) {
          const column = columns[q];
          if (seen[column] >= first) continue;
          if (count === columns.length) columns = this.growEntries();
          seen[column] = count;
          columns[count++] = column;
        }
      }
    }
    if (sortRange(columns, first, count)) for (let q = first; q < count; q++) seen[columns[q]] = q;
    begin[region] = first;
    end[region] = this.count = count;
    return copies;
  }

  private addSteps(region: number, copies: number): void {
    const { next, seen, begin, end, inputs, columns, initial } = this;
    const { variables, ops, start, source, scale, active } = this.tape;
    let { length } = this;
    for (let k = region; k !== 0; k = next[k]) {
      const steps = this.reserve(length + 3 * (start[k + 1] - start[k]));
      const linear = k === region && ops[k] === Op.Sum;
      for (let e = start[k]; e < start[k + 1]; e++) {
        const from = source[e];
        if (linear && from < variables) initial[seen[from]] += scale[e];
        else if (active[from] === 1) {
          steps[length++] = k === region ? variables : k;
          steps[length++] = e;
          steps[length++] = from < variables ? seen[from] : from;
        }
      }
    }
    const steps = this.reserve(length + 2 * inputs.length + copies);
    for (let input = inputs.pop(); input !== undefined; input = inputs.pop()) {
      steps[length++] = input;
      steps[length++] = EXPAND;
      for (let q = begin[input]; q < end[input]; q++) steps[length++] = seen[columns[q]];
    }
    this.length = length;
  }

  private reserve(length: number): Int32Array {
    if (length > this.steps.length) this.steps = grown(this.steps, 2 * length);
    return this.steps;
  }

  private growEntries(): Int32Array {
    this.initial = grown(this.initial, 2 * this.initial.length);
    return (this.columns = grown(this.columns, 2 * this.columns.length));
  }
}

/** Sorts part of an array, and says whether anything moved. */
function sortRange(array: Int32Array, begin: number, end: number): boolean {
  let k = begin + 1;
  while (k < end && array[k - 1] < array[k]) k++;
  if (k >= end) return false;
  if (end - k > SHORT) array.subarray(begin, end).sort();
  else {
    for (; k < end; k++) {
      const value = array[k];
      let place = k;
      for (; place > begin && array[place - 1] > value; place--) array[place] = array[place - 1];
      array[place] = value;
    }
  }
  return true;
}
