import type { Table } from './output/table.js';
import type { Job } from './process/child.js';

/** The command's flags. Each suite reads those that concern it. */
export interface Settings {
  /** A folder of problem files. */
  readonly folder?: string;
  /** Keeps the problems whose names begin with one of these. */
  readonly prefixes: readonly string[];
  /** The sizes of generated problems, in place of the suite's own. */
  readonly sizes?: readonly number[];
  /** The solvers or Φ families to run, in place of all. */
  readonly only?: readonly string[];
  /** Seconds for one solve. */
  readonly timeLimit: number;
  /** Seconds spent on repeating a quick measurement. */
  readonly repeatFor: number;
  /** A folder that is removed when the suite ends. */
  readonly scratch: string;
  /** Tells the user how far the suite has come. */
  progress(line: string): void;
}

/** What a suite found. */
export interface Report {
  /** Each goes into the Markdown page, and into a CSV file of its own. */
  readonly tables: readonly Table[];
  /** Versions of the peers, and remarks on the method. */
  readonly notes?: readonly string[];
  /** Further files, by name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** One benchmark. It has a file in `suites`, and a line in the list there. */
export interface Suite {
  readonly name: string;
  readonly summary: string;
  /** It has no problems of its own, and runs only when named. */
  readonly needsFolder?: boolean;
  /** Seconds for one solve unless `--time-limit` is given, where the usual default does not suit it. */
  readonly timeLimit?: number;
  /** What it runs in child processes. */
  readonly jobs?: readonly Job<never, unknown>[];
  run(settings: Settings): Promise<Report>;
}

/** A mistake in the command line. */
export class UsageError extends Error {}

/** Those of `all` that `names` lists, or all without a list. */
export function choose<Item extends { name: string }>(
  what: string,
  all: readonly Item[],
  names?: readonly string[],
): Item[] {
  return (names ?? all.map(({ name }) => name)).map((name) => {
    const found = all.find((item) => item.name === name);
    if (found) return found;
    throw new UsageError(`There is no ${what} '${name}'. Choose from ${all.map((item) => item.name).join(', ')}.`);
  });
}

/** Those of `all` whose names begin with one of the prefixes. There must be one. */
export function withPrefixes<Item extends { name: string }>(all: readonly Item[], prefixes: readonly string[]): Item[] {
  const kept = all.filter(({ name }) => prefixes.some((prefix) => name.startsWith(prefix)));
  if (kept.length > 0) return kept;
  throw new UsageError(`No model's name begins so. They are ${all.map(({ name }) => name).join(', ')}.`);
}
