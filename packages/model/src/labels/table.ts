import { AlmError, matchName, unknownName } from '@alm/core';
import type { Cell } from '../tables.js';
import { Column, type Origin } from './column.js';
import { KeyIndex } from './key-index.js';

/** A header without its unit in brackets at the end. */
const withoutUnit = (header: string): string => header.replace(/(?:\([^()]*\)|\[[^[\]]*\])\s*$/, '');
const lettersOf = (header: string): string =>
  header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Named columns of one length. A list of labels is a table whose one column is named like itself. */
export class LabelledTable {
  private readonly indices = new Map<string, KeyIndex>();
  private identifying?: readonly Column[];
  private readonly stated?: readonly Column[];

  constructor(
    readonly name: string,
    readonly origin: Origin,
    readonly columns: readonly Column[],
    key?: readonly string[],
    readonly isList = false,
  ) {
    this.identifying = this.stated = key?.map((header) => this.column(header));
    if (this.stated) this.index(this.stated).checked();
  }

  get length(): number {
    return this.columns[0].cells.length;
  }

  /** The columns that label its rows: the stated ones, the fewest leading ones that can, or else the rows' numbers. */
  get key(): readonly Column[] {
    if (this.identifying) return this.identifying;
    const index = this.leadingIndex();
    if (!index.duplicate && !index.gap) return (this.identifying = index.keys.map(({ column }) => column));
    const numbers = Int32Array.from({ length: this.length }, (_, row) => row + 1);
    return (this.identifying = [new Column('row', numbers, this.origin)]);
  }

  /** Refuses a table whose columns do not tell its rows apart. */
  checkKey(): void {
    if (!this.stated) this.leadingIndex().checked();
  }

  /** Set if a column of quantities has joined the default key only because a few rows repeat the columns before it. */
  get keyWarning(): string | undefined {
    const { key } = this;
    if (this.stated || key.length < 2 || !key[key.length - 1].isQuantity || key[0].isQuantity) return undefined;
    const { repetition, repeats } = this.index(key.slice(0, -1));
    if (2 * repeats >= this.length) return undefined;
    const { name } = key[key.length - 1];
    return `In ${repetition}. Both rows count, and '${name}' tells them apart. State the table's key if that is meant.`;
  }

  /** The columns in which so many labels are looked up. */
  keyOfSize(count: number): readonly Column[] {
    const key = this.stated ?? this.columns.slice(0, count);
    if (key.length === count) return key;
    const names = this.key.map(({ name }) => name).join(', ');
    const reason = `an entry of ${this.origin.title} is picked by its key (${names}), not by ${count} label`;
    throw new AlmError('size-mismatch', reason + (count === 1 ? '' : 's'));
  }

  /** The index of all rows by these columns, which is made once. */
  index(key: readonly Column[]): KeyIndex {
    const id = key.map((column) => this.columns.indexOf(column)).join();
    const index = this.indices.get(id) ?? new KeyIndex(key.map((column) => ({ column })));
    this.indices.set(id, index);
    return index;
  }

  /** A header may be written without its capitals, spaces, punctuation and unit, if that leaves only one. */
  column(header: string): Column {
    const { columns, origin } = this;
    const headers = columns.map(({ name }) => name);
    const exact = matchName(header, headers);
    if (exact !== undefined) return columns[headers.indexOf(exact)];
    const wanted = lettersOf(header);
    const found = columns.filter(({ name }) => wanted && [name, withoutUnit(name)].map(lettersOf).includes(wanted));
    if (found.length === 1) return found[0];
    if (found.length === 0) {
      throw new AlmError('unknown-name', `${origin.title}: ${unknownName('column', header, headers).reason}`);
    }
    const [first, second] = found.map(({ name }) => `'${name}'`);
    const reason = `'${header}' could be the column ${first} or ${second}: write ${this.name}[${first}]`;
    throw new AlmError('unknown-name', `${origin.title}: ${reason}`);
  }

  private leadingIndex(): KeyIndex {
    for (let count = 1; ; count++) {
      const index = this.index(this.columns.slice(0, count));
      if (!index.duplicate || index.gap || count === this.columns.length) return index;
    }
  }
}

/** A list of labels, none of which may be empty or stand twice. */
export function listOf(name: string, labels: ArrayLike<Cell>): LabelledTable {
  const title = `the set '${name}'`;
  const row = (at: number): string => `item ${at + 1}`;
  const origin: Origin = { title, row, cell: (at) => `${title}, ${row(at)}` };
  return new LabelledTable(name, origin, [new Column(name, labels, origin)], [name], true);
}
