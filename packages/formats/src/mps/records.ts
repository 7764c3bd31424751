import { AlmError, unknownName, type ErrorCode, type Place } from '@alm/core';
import { asBound, notANumber, quote, toNumber } from '../linear/words.js';

/** The sections whose heading may have more on its line, and those whose heading stands alone. */
const WITH_ARGUMENT = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME', 'QSECTION', 'QCMATRIX', 'CSECTION'];
const SECTIONS = [
  ...WITH_ARGUMENT,
  ...['ROWS', 'USERCUTS', 'LAZYCONS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'SOS', 'QUADOBJ', 'QMATRIX'],
  ...['INDICATORS', 'GENCONS', 'PWLOBJ', 'ENDATA'],
];

/** Where the six fields of the fixed format begin and end. A number may spill into the gaps around its field. */
const FIELDS = [
  [1, 4],
  [4, 14],
  [14, 23],
  [23, 39],
  [39, 48],
  [48, 72],
] as const;

const CUT_SHORT = 'the file ends before ENDATA; is it cut short?';
const SPACE = 32;
const NO_BREAK_SPACE = 0xa0;
const isBlank = (code: number): boolean => code <= SPACE || code === NO_BREAK_SPACE;

/** The lines of an MPS file, one at a time, each as its fields. A field that is left blank is left out. */
export class Records {
  line = 0;
  fields: string[] = [];
  /** The section that this line begins. Its `fields` are then what follows the heading. */
  heading: string | undefined;
  private start = 0;
  private end = -1;

  constructor(
    private readonly text: string,
    /** Fields are told by their columns, so that names may hold blanks. */
    readonly fixed: boolean,
    readonly file?: string,
  ) {}

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** All the text after this line. */
  get rest(): string {
    return this.text.slice(this.end);
  }

  /** In the fixed format, a line of COLUMNS may leave the name blank to go on with the last column. */
  get lacksName(): boolean {
    return this.fixed && this.text.slice(this.start, this.start + FIELDS[1][1]).trim() === '';
  }

  private get isIndented(): boolean {
    return isBlank(this.text.charCodeAt(this.start));
  }

  error(reason: string, code: ErrorCode = 'invalid-file'): AlmError {
    return new AlmError(code, reason, this.place);
  }

  /** Moves to the next line that is neither blank nor a comment. False if it is a heading. */
  next(): boolean {
    const { text } = this;
    do {
      this.start = this.end + 1;
      if (this.start >= text.length) throw this.error(CUT_SHORT);
      const end = text.indexOf('\n', this.start);
      this.end = end < 0 ? text.length : end;
      this.line++;
      this.fields = text[this.start] === '*' ? [] : this.words();
    } while (this.fields.length === 0);

    this.heading = this.findHeading();
    if (this.end === text.length && this.heading !== 'ENDATA') throw this.error(CUT_SHORT);
    if (this.heading) {
      const rest = text.slice(this.start, this.end).trim().slice(this.heading.length).trim();
      this.fields = rest ? [rest] : [];
    } else if (this.fixed && this.isIndented) this.fields = this.fixedFields();
    return !this.heading;
  }

  /** Refuses a line with another number of fields. `form` says what it should hold. */
  expect(form: string, ...counts: number[]): void {
    if (!counts.includes(this.fields.length)) throw this.unexpected(form);
  }

  unexpected(form: string): AlmError {
    const { fields } = this;
    if (fields.length > 1 || this.isIndented) {
      return this.error(`expected ${form}, not ${quote(fields.join(' '))}`, 'syntax');
    }
    return unknownName('section', fields[0].slice(0, 40), SECTIONS, this.place);
  }

  coefficient(field: number): number {
    const value = toNumber(this.fields[field]);
    if (Number.isFinite(value)) return value;
    throw notANumber('a coefficient', this.fields[field], true, this.place);
  }

  bound(field: number, what: string): number {
    const value = toNumber(this.fields[field]);
    if (!Number.isNaN(value)) return asBound(value);
    throw notANumber(what, this.fields[field], false, this.place);
  }

  private findHeading(): string | undefined {
    const alone = this.fields.length === 1;
    if (!alone && this.isIndented) return undefined;
    const word = this.fields[0].toUpperCase();
    return (alone ? SECTIONS : WITH_ARGUMENT).includes(word) ? word : undefined;
  }

  /** A `$` that stands alone begins a comment. */
  private words(): string[] {
    const { text, end } = this;
    const words: string[] = [];
    for (let at = this.start; at < end; at++) {
      if (isBlank(text.charCodeAt(at))) continue;
      const first = at;
      while (at < end && !isBlank(text.charCodeAt(at))) at++;
      const word = text.slice(first, at);
      if (word === '$') break;
      words.push(word);
    }
    return words;
  }

  /** A `$` at the start of the third or the fifth field begins a comment. */
  private fixedFields(): string[] {
    const line = this.text.slice(this.start, this.end);
    const fields: string[] = [];
    for (const [k, [from, to]] of FIELDS.entries()) {
      const field = line.slice(from, to).trim();
      if ((k === 2 || k === 4) && field.startsWith('$')) break;
      if (to < line.length && k < 5 && !isBlank(line.charCodeAt(to - 1)) && !isBlank(line.charCodeAt(to))) {
        throw this.error(`a field runs over column ${to}, which the fixed format keeps blank`, 'syntax');
      }
      if (field) fields.push(field);
    }
    return fields;
  }
}
