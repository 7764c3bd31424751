import { AlmError, type ErrorCode } from '@alm/core';
import { numberHint } from '../bytes/text.js';

/** Reads the records of an .nl file: a letter or digit, then fields. */
export interface Scanner {
  /** A bound on the number of records still to come, to check counts against before allocating. */
  readonly remaining: number;
  atEnd(): boolean;
  /** The character that opens a record. */
  key(): string;
  integer(): number;
  /** An integer that binary files store in two bytes. */
  short(): number;
  real(): number;
  /** The name of a suffix. */
  name(): string;
  /** Leaves the record, and whatever comment follows it. */
  endRecord(): void;
  /** An error at the place being read. */
  error(reason: string, code?: ErrorCode): AlmError;
}

const TRUNCATED = 'the file ends too early; it may have been cut short';
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(?:inity)?$/i;
const [NEWLINE, RETURN, SPACE, HASH] = [10, 13, 32, 35];
/** Messages show no more of a field than this. */
const SHOWN = 30;

/** The text form: one record to a line. */
export class TextScanner implements Scanner {
  private position = 0;
  private line = 1;
  /** The line of the latest key or field. */
  private lineRead = 1;
  /** Where the latest real ends. */
  private realEnd = -1;

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
  ) {}

  get remaining(): number {
    return this.text.length - this.position;
  }

  atEnd(): boolean {
    while (!this.hasField() && this.remaining > 0) this.endRecord();
    return this.remaining === 0;
  }

  /** Whether the line holds another field. */
  hasField(): boolean {
    for (; this.position < this.text.length; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code > SPACE) return code !== HASH;
      if (code === NEWLINE || code === RETURN) break;
    }
    return false;
  }

  key(): string {
    if (this.atEnd()) throw this.error(TRUNCATED);
    this.lineRead = this.line;
    return this.text[this.position++];
  }

  integer(): number {
    const field = this.field();
    if (!/^[+-]?\d{1,15}$/.test(field)) throw this.error(`expected a whole number, found '${field.slice(0, SHOWN)}'`);
    return Number(field) + 0;
  }

  short(): number {
    return this.integer();
  }

  real(): number {
    const field = this.field();
    this.realEnd = this.position;
    if (DECIMAL.test(field)) {
      const value = Number(field);
      return Number.isNaN(value) ? Number(field.replace(/d/i, 'e')) : value;
    }
    if (INFINITE.test(field)) return field.startsWith('-') ? -Infinity : Infinity;
    throw this.error(`expected a number, found '${field.slice(0, SHOWN)}'${numberHint(field)}`);
  }

  name(): string {
    return this.field();
  }

  endRecord(): void {
    const { text } = this;
    // The rest of a line is a comment, but not if it could be the rest of a number, as in 1 000.
    if (this.position === this.realEnd && this.hasField() && /\d/.test(text[this.position])) {
      throw this.error(`unexpected '${this.field().slice(0, SHOWN)}' after the last number of the line`);
    }
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position++);
      if (code === NEWLINE || (code === RETURN && text.charCodeAt(this.position) !== NEWLINE)) break;
    }
    this.line++;
  }

  error(reason: string, code: ErrorCode = 'invalid-file'): AlmError {
    return new AlmError(code, reason, { file: this.file, line: this.lineRead });
  }

  private field(): string {
    const present = this.hasField();
    if (!present && this.remaining === 0) throw this.error(TRUNCATED);
    this.lineRead = this.line;
    if (!present) throw this.error('a number is missing from this line');
    const { text, position } = this;
    let code;
    do code = text.charCodeAt(++this.position);
    while (code > SPACE && code !== HASH);
    return text.slice(position, this.position);
  }
}

/** The binary form: keys of one byte, integers of four and reals of eight, with nothing between. */
export class BinaryScanner implements Scanner {
  private readonly view: DataView;
  /** Where the latest key or field begins. */
  private offset: number;

  constructor(
    bytes: Uint8Array,
    private position: number,
    private readonly littleEndian: boolean,
    private readonly file: string | undefined,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.offset = position;
  }

  get remaining(): number {
    return this.view.byteLength - this.position;
  }

  atEnd(): boolean {
    return this.remaining === 0;
  }

  key(): string {
    return String.fromCharCode(this.view.getUint8(this.take(1)));
  }

  integer(): number {
    return this.view.getInt32(this.take(4), this.littleEndian);
  }

  short(): number {
    return this.view.getInt16(this.take(2), this.littleEndian);
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.littleEndian);
    if (Number.isNaN(value)) throw this.error('expected a number, found NaN');
    return value;
  }

  name(): string {
    const length = readCount(this, 'letters');
    return new TextDecoder().decode(new Uint8Array(this.view.buffer, this.view.byteOffset + this.take(length), length));
  }

  endRecord(): void {
    // Binary records have no ending.
  }

  error(reason: string, code: ErrorCode = 'invalid-file'): AlmError {
    return new AlmError(code, `${reason} (at byte ${this.offset})`, { file: this.file });
  }

  private take(length: number): number {
    this.offset = this.position;
    if (length > this.remaining) throw this.error(TRUNCATED);
    this.position += length;
    return this.offset;
  }
}

/** Reads how many of something follow, which the rest of the file must have room for. */
export function readCount(scanner: Scanner, what: string, least = 0): number {
  const count = scanner.integer();
  if (count < least) throw scanner.error(`the number of ${what} must be at least ${least}, not ${count}`);
  if (count > scanner.remaining) throw scanner.error(`${count} ${what} are promised, but ${TRUNCATED}`);
  return count;
}

/** Reads the index of one of `count` things. */
export function readIndex(scanner: Scanner, what: string, count: number): number {
  const index = scanner.integer();
  if (index < 0 || index >= count) throw scanner.error(`there is no ${what} ${index}: the header promises ${count}`);
  return index;
}

/** A key as a message shows it. */
export function quoted(key: string): string {
  return /^[!-~]$/.test(key) ? `'${key}'` : `character ${key.charCodeAt(0)}`;
}
