import type { BoxBound } from './bounding.js';
import { Heap } from './heap.js';

interface Entry extends BoxBound {
  /** How many cuts made it. */
  readonly depth: number;
  taken: boolean;
}

/**
 * The boxes that are still to be cut, lowest first. Along a jump or a pole the bounds may stay low however small the
 * boxes get, and those would take all the work. So after each such box the largest one has a turn.
 */
export class OpenBoxes {
  /** Of equal bounds the smallest box comes first, so that one which cannot be resolved is soon found. */
  private readonly lowest = new Heap<Entry>((a, b) => a.lower < b.lower || (a.lower === b.lower && a.depth > b.depth));
  /** The same boxes, by depth. It is filled when it is first needed. */
  private largest?: Heap<Entry>;
  private last?: Entry;
  private largestIsNext = false;

  get least(): number {
    return this.lowest.items[0]?.lower ?? Infinity;
  }

  /** Adds a part of the box that was taken last. */
  push(box: BoxBound): void {
    const entry = { ...box, depth: (this.last?.depth ?? 0) + 1, taken: false };
    this.lowest.push(entry);
    this.largest?.push(entry);
  }

  /** The next box to cut. There must be one whose bound is below `cutoff`. */
  pop(cutoff: number): BoxBound {
    const { lowest } = this;
    const large = this.largestIsNext ? this.popLargest(cutoff) : undefined;
    const entry = large ?? (lowest.pop() as Entry);
    entry.taken = true;
    while (lowest.items[0]?.taken) lowest.pop();
    this.largestIsNext = !large && entry.singular === true;
    return (this.last = entry);
  }

  private popLargest(cutoff: number): Entry | undefined {
    if (!this.largest) {
      this.largest = new Heap((a, b) => a.depth < b.depth);
      for (const entry of this.lowest.items) this.largest.push(entry);
    }
    for (let top = this.largest.pop(); top; top = this.largest.pop()) {
      if (!top.taken && top.lower < cutoff) return top;
    }
    return undefined;
  }
}
