import type { Axis } from '@alm/core';
import { quoted } from './cell.js';
import { rowAt, type Column, type Picked } from './column.js';
import { KeyIndex } from './key-index.js';
import type { LabelledTable } from './table.js';

/** How rows were chosen: by a slice (or not at all), by a list of positions, or by labels or a condition. */
type Choice = 'slice' | 'positions' | 'labels';

/** What the entries along one dimension stand for: all rows of a table or list, or some of them. */
export class Dimension {
  private described?: Axis;

  constructor(
    readonly table: LabelledTable,
    readonly rows?: Int32Array,
    readonly choice: Choice = 'slice',
  ) {}

  get name(): string {
    return this.table.name;
  }

  get length(): number {
    return (this.rows ?? this.table).length;
  }

  get keys(): Picked[] {
    return this.table.key.map((column) => ({ column, rows: this.rows }));
  }

  /** As a result has it. */
  get axis(): Axis {
    const labels = (column: Column): (string | number)[] =>
      Array.from({ length: this.length }, (_, i) => column.label(rowAt(this, i)));
    const keys = (): Axis['keys'] => Object.fromEntries(this.table.key.map((column) => [column.name, labels(column)]));
    return (this.described ??= { name: this.name, keys: keys() });
  }

  /** Finds its entries by these columns of its table. */
  index(key: readonly Column[] = this.table.key): KeyIndex {
    const { rows } = this;
    return rows ? new KeyIndex(key.map((column) => ({ column, rows }))) : this.table.index(key);
  }

  /** The entries at these positions. */
  part(positions: Int32Array, choice: Choice): Dimension {
    if (positions.length === this.length && positions.every((position, i) => position === i)) return this;
    const rows = positions.map((position) => rowAt(this, position));
    return new Dimension(this.table, rows, this.choice === 'slice' || choice === 'labels' ? choice : this.choice);
  }

  hasSameRows(other: Dimension): boolean {
    if (this.table !== other.table || this.length !== other.length) return false;
    return (
      this.rows === other.rows || (this.rows ?? other.rows ?? []).every((_, i) => rowAt(this, i) === rowAt(other, i))
    );
  }

  /** The labels of an entry, as an index would have them. */
  shown(position: number): string {
    return this.table.key.map((column) => quoted(column.label(rowAt(this, position)))).join(', ');
  }
}

/** One for each dimension of an array, or null where that has no labels. */
export type Axes = readonly (Dimension | null)[];

/** An array with no labels at all has no axes. */
export const someAxes = (axes: Axes): Axes | undefined => (axes.some(Boolean) ? axes : undefined);
