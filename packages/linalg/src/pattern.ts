import { checkDimension, checkLength } from './checks.js';
import { HeapOwner } from './heap-owner.js';
import { BORDER, FLOPS, ROW, SIGNS, SLOT, STORE, STORE_END, STORE_NEEDED } from './kernels/record.js';

/** Where a symmetric matrix has entries: triplets from either triangle, of which duplicates add up. */
export interface SymmetricPattern {
  /** The order of the matrix. */
  size: number;
  /** The row of each triplet, from 0. */
  rows: Int32Array;
  /** The column of each triplet, from 0. */
  columns: Int32Array;
  /** +1 or −1 for each row: the sign that its pivot is expected to have. */
  signs: Int8Array;
}

/** A pattern that has been ordered and grouped into fronts. */
export class AnalysedPattern extends HeapOwner {
  readonly flops: number;
  /** The reals that L takes if no pivot is delayed. */
  readonly entries: number;
  protected readonly size: number;
  protected readonly triplets: number;
  protected readonly record: number;
  private readonly borderLength: number;

  /** `analyse` is the kernel that fills the record, and returns the integers that the borders need. */
  constructor(pattern: SymmetricPattern, analyse: (record: number, scratch: number) => number) {
    super();
    checkTriplets(pattern);
    checkSigns(pattern);
    const { heap } = this;
    const { size, rows, columns, signs } = pattern;
    this.size = size;
    this.triplets = rows.length;
    const at = this.allocate(heap.kernels.recordLength(size, rows.length));
    const record = (this.record = heap.kernels.createRecord(at, size, rows.length));
    const { ints } = heap;
    ints.set(rows, ints[record + ROW]);
    ints.set(columns, ints[record + SLOT]);
    ints.set(signs.subarray(0, size), ints[record + SIGNS]);
    this.borderLength = this.disposeOnError(() => analyse(record, heap.top));
    this.flops = heap.reals[at + FLOPS];
    this.entries = heap.reals[at + STORE_NEEDED];
  }

  /** Lists the fronts' borders, and makes room for L. */
  protected layOut(storeLength: number): void {
    const { heap, record } = this;
    this.disposeOnError(() => {
      const border = this.allocate(this.borderLength / 2);
      heap.ints[record + BORDER] = 2 * border;
      heap.kernels.layOut(record, heap.top);
      this.allocateStore(storeLength);
    });
  }

  protected allocateStore(length: number): void {
    const at = this.allocate(length);
    this.heap.ints[this.record + STORE] = at;
    this.heap.ints[this.record + STORE_END] = at + length;
  }
}

function checkSigns({ size, signs }: SymmetricPattern): void {
  checkLength('signs', signs, size);
  for (let i = 0; i < size; i++) {
    if (signs[i] !== 1 && signs[i] !== -1) throw new RangeError(`signs[${i}] must be 1 or -1, not ${signs[i]}`);
  }
}

export function checkTriplets({ size, rows, columns }: Omit<SymmetricPattern, 'signs'>): void {
  checkDimension('size', size);
  if (rows.length !== columns.length)
    throw new RangeError(`there are ${rows.length} rows but ${columns.length} columns`);
  for (let t = 0; t < rows.length; t++) {
    if (!(rows[t] >= 0 && rows[t] < size && columns[t] >= 0 && columns[t] < size)) {
      throw new RangeError(`triplet ${t} is at (${rows[t]}, ${columns[t]}), outside a matrix of order ${size}`);
    }
  }
}
