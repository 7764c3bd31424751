import { OBJECTIVE } from '../conic/entries.js';
import { Program } from '../linear/program.js';
import { quote } from '../linear/words.js';
import type { Records } from './records.js';

/** The position of a row of type N that is not the objective. Its entries are dropped. */
export const UNUSED = -2;

/** What the sections of an MPS file share while it is read. */
export class Reading {
  readonly program: Program;
  /** The name of the objective's row: the one that OBJNAME gives, or else the first of type N. */
  objective: string | undefined;
  readonly freeRows = new Set<string>();
  /** For each constraint, its type (E, L or G) and, where the file gives them, its right-hand side and range. */
  readonly types: string[] = [];
  readonly sides = new Map<number, { readonly value: number; readonly line: number }>();
  readonly ranges = new Map<number, { readonly value: number; readonly line: number }>();
  /** The columns between integer markers that BOUNDS has not mentioned. */
  readonly binaries = new Set<number>();
  /** The rows that INDICATORS names. */
  readonly conditional = new Set<number>();
  private readonly sets = new Map<string, string[]>();

  constructor(readonly records: Records) {
    this.program = new Program(records.file);
  }

  row(name: string): number {
    const position = this.program.rows.positions.get(name);
    if (position !== undefined) return position;
    if (this.freeRows.has(name)) return name === this.objective ? OBJECTIVE : UNUSED;
    throw this.records.error(`the row ${quote(name)} is not in ROWS`, 'unknown-name');
  }

  column(name: string): number {
    const position = this.program.columns.positions.get(name);
    if (position !== undefined) return position;
    throw this.records.error(`the column ${quote(name)} is not in COLUMNS`, 'unknown-name');
  }

  /** Whether a line of RHS, RANGES or BOUNDS counts. Only the first set does, and a line that names none. */
  isInFirstSet(section: string, set: string | undefined): boolean {
    if (set === undefined) return true;
    const seen = this.sets.get(section) ?? [set];
    this.sets.set(section, seen);
    if (set !== seen[0] && seen.length === 1) {
      seen.push(set);
      this.program.warnings.push(
        `${section} has several sets: ${quote(seen[0])} is used, and ${quote(set)} on line ${this.records.line} and any others are not`,
      );
    }
    return set === seen[0];
  }
}
