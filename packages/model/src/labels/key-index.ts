import { AlmError, unknownName } from '@alm/core';
import { isEmpty, quoted } from './cell.js';
import { countOf, FORMULA, rowAt, type Picked } from './column.js';

/** 2³² over the golden ratio, which spreads consecutive codes evenly (Fibonacci hashing). */
const MULTIPLIER = 0x9e3779b1;

/** Finds entries by their labels in one or more columns of equal length. */
export class KeyIndex {
  /** The first two entries that have the same key, and how many entries repeat an earlier one's. */
  readonly duplicate?: readonly [number, number];
  readonly repeats: number = 0;
  /** An open-addressed hash table of entries plus one. */
  private readonly slots: Int32Array;
  private readonly shift: number;
  private readonly codes: readonly Int32Array[];
  private readonly wanted: Int32Array;

  constructor(readonly keys: readonly Picked[]) {
    const count = countOf(keys[0]);
    this.shift = Math.clz32(count | 1) - 1;
    this.slots = new Int32Array(2 ** (32 - this.shift));
    this.codes = keys.map(({ column: { coding }, rows }) => rows?.map((row) => coding.codes[row]) ?? coding.codes);
    this.wanted = new Int32Array(keys.length);
    for (let entry = 0; entry < count; entry++) {
      for (let k = 0; k < keys.length; k++) this.wanted[k] = this.codes[k][entry];
      const slot = this.slotOfWanted();
      if (this.slots[slot] === 0) this.slots[slot] = entry + 1;
      else if (this.repeats++ === 0) this.duplicate = [this.slots[slot] - 1, entry];
    }
  }

  /** The first column and row in which a key has an empty cell. */
  get gap(): readonly [Picked, number] | undefined {
    for (const [k, picked] of this.keys.entries()) {
      const empty = picked.column.coding.byKey.get('');
      const entry = empty === undefined ? -1 : this.codes[k].indexOf(empty);
      if (entry >= 0) return [picked, rowAt(picked, entry)];
    }
    return undefined;
  }

  /** Refuses keys that do not tell the entries apart. */
  checked(): this {
    const { gap, repetition } = this;
    if (gap) throw emptyKey(...gap);
    if (repetition) throw new AlmError('duplicate-name', repetition);
    return this;
  }

  /** The first repeated key, in words. */
  get repetition(): string | undefined {
    const { keys, duplicate } = this;
    if (!duplicate) return undefined;
    const { origin } = keys[0].column;
    const [first, second] = duplicate.map((entry) => rowAt(keys[0], entry));
    const place = origin.cell(second, keys.map(({ column }) => column.name).join("' and '"));
    return `${place}: duplicate key ${shownKey(keys, () => duplicate[1])}, which is also in ${origin.row(first)}`;
  }

  /** The entry whose key is that of the `query`, of whose column k entry `at(k)` is read, or −1. */
  find(query: readonly Picked[], at: (k: number) => number): number {
    for (let k = 0; k < query.length; k++) {
      const code = this.keys[k].column.coding.byKey.get(query[k].column.key(rowAt(query[k], at(k))));
      if (code === undefined) return -1;
      this.wanted[k] = code;
    }
    return this.slots[this.slotOfWanted()] - 1;
  }

  /** The error for a key that `find` did not find. */
  missing(query: readonly Picked[], at: (k: number) => number, advice = ''): AlmError {
    const { keys } = this;
    const rows = query.map((picked, k) => rowAt(picked, at(k)));
    const absent = query.findIndex(({ column }, k) => !keys[k].column.coding.byKey.has(column.key(rows[k])));
    const k = Math.max(absent, 0);
    const { column } = query[k];
    if (isEmpty(column.cells[rows[k]])) return emptyKey(query[k], rows[k]);
    const { origin, coding } = keys[k].column;
    const near = absent < 0 ? '' : suggestion(String(column.label(rows[k])), coding.keys.map(String));
    const names = keys.map((key) => `'${key.column.name}'`).join(', ');
    const part = keys[k].rows ? 'the chosen part of ' : '';
    const where = origin.title.startsWith('table') ? ` in column${keys.length > 1 ? 's' : ''} ${names}` : '';
    const from = column.origin === FORMULA ? '' : `${column.place(rows[k])}: `;
    const reason = `${from}missing key: ${part}${origin.title} has no ${shownKey(query, at)}${where}.${near}${advice}`;
    return new AlmError('unknown-name', reason);
  }

  private slotOfWanted(): number {
    const { slots, codes, wanted } = this;
    let hash = 0;
    for (let k = 0; k < wanted.length; k++) hash = Math.imul((hash ^ (hash >>> 15)) + wanted[k], MULTIPLIER);
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      if (entry < 0) return slot;
      let k = 0;
      while (k < wanted.length && codes[k][entry] === wanted[k]) k++;
      if (k === wanted.length) return slot;
    }
  }
}

export const emptyKey = ({ column }: Picked, row: number): AlmError =>
  new AlmError('invalid-problem', `${column.place(row)}: a key is needed, but the cell is empty`);

export function shownKey(keys: readonly Picked[], at: (k: number) => number): string {
  const labels = keys.map((picked, k) => quoted(picked.column.label(rowAt(picked, at(k)))));
  return labels.length > 1 ? `(${labels.join(', ')})` : labels[0];
}

/** Every number is near many others, so only text gets a suggestion. */
function suggestion(label: string, known: readonly string[]): string {
  if (!Number.isNaN(Number(label))) return '';
  return / Did you mean .*/s.exec(unknownName('key', label, known).reason)?.[0] ?? '';
}
