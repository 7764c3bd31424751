import { rowCount, type Block, type Problem, type SimpleSet } from '@alm/core';

/**
 * One side of a row or of a variable, or a whole cone. Rows and then variables are numbered as entries k: the lower side
 * of an entry is 2k and the upper side 2k + 1. A cone is the lower side of its first row.
 */
export type Member = number;

export const entryOf = (member: Member): number => member >> 1;
export const isUpper = (member: Member): boolean => (member & 1) === 1;
export const memberOf = (entry: number, upper: boolean): Member => 2 * entry + Number(upper);

/** All that a problem asks of its rows and variables. */
export class Limits {
  readonly rows: number;
  readonly variables: number;
  /** By entry. The rows of a cone have infinite ones. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A set Q that is no box. It is never dropped. */
  readonly set?: SimpleSet;
  /** The first row of each block, and the block of each row. */
  readonly starts: number[] = [0];
  readonly owner: Int32Array;

  constructor(readonly problem: Problem) {
    const { blocks, start, set } = problem;
    const { starts } = this;
    blocks.forEach((block, b) => starts.push(starts[b] + rowCount(block)));
    this.rows = starts[blocks.length];
    this.variables = start.length;
    this.owner = new Int32Array(this.rows);
    this.lower = new Float64Array(this.rows + start.length).fill(-Infinity);
    this.upper = new Float64Array(this.rows + start.length).fill(Infinity);
    blocks.forEach((block, b) => {
      this.owner.fill(b, starts[b], starts[b + 1]);
      if ('cone' in block) return;
      for (const side of ['lower', 'upper'] as const) {
        const bound = block[side];
        if (typeof bound === 'number') this[side].fill(bound, starts[b], starts[b + 1]);
        else if (bound) this[side].set(bound, starts[b]);
      }
    });
    const box = set ? set.box : problem;
    if (box?.lower) this.lower.set(box.lower, this.rows);
    if (box?.upper) this.upper.set(box.upper, this.rows);
    if (!box) this.set = set;
  }

  isBound(member: Member): boolean {
    return entryOf(member) >= this.rows;
  }

  blockOf(row: number): Block {
    return this.problem.blocks[this.owner[row]];
  }

  inCone(entry: number): boolean {
    return entry < this.rows && 'cone' in this.blockOf(entry);
  }

  boundOf(member: Member): number {
    return (isUpper(member) ? this.upper : this.lower)[entryOf(member)];
  }

  /** The member that a multiplier of this sign on the entry belongs to, if the problem has it. */
  memberFor(entry: number, multiplier: number): Member | undefined {
    if (this.inCone(entry)) return memberOf(this.starts[this.owner[entry]], false);
    const member = memberOf(entry, multiplier > 0);
    return Number.isFinite(this.boundOf(member)) ? member : undefined;
  }

  /** The members on the entries from `from` up to `to`. */
  members(from: number, to: number): Member[] {
    const members: Member[] = [];
    for (let member = 2 * from; member < 2 * to; member++) {
      if (this.memberFor(entryOf(member), isUpper(member) ? 1 : -1) === member) members.push(member);
    }
    return members;
  }

  /** The rows of these members, in order and each once. */
  rowsOf(members: readonly Member[]): number[] {
    const rows: number[] = [];
    for (const member of Int32Array.from(members).sort()) {
      const row = entryOf(member);
      if (row >= this.rows || rows.at(-1) === row) continue;
      const end = this.inCone(row) ? this.starts[this.owner[row] + 1] : row + 1;
      for (let i = row; i < end; i++) rows.push(i);
    }
    return rows;
  }

  /** The point within the bounds that is nearest to `x`. */
  clamped(x: Float64Array): Float64Array {
    const { lower, upper, rows } = this;
    return x.map((value, j) => Math.min(Math.max(value, lower[rows + j]), upper[rows + j]));
  }
}
