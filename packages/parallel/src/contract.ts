import type { ErrorCode, Place, PluginEntries, Progress, Result, SolveOptions } from '@alm/core';
import type { Format, ReadOptions } from '@alm/formats';
import type { Model } from '@alm/solver';

/** Values of a model's parameters, by name. */
export type ParameterValues = NonNullable<Model['parameters']>;

/** A file in any format that `@alm/formats` reads, with the options of `readProblem`. */
export interface FileSource extends Pick<ReadOptions, 'file' | 'relax' | 'names'> {
  /** The file itself. No worker opens one by its name. */
  readonly content: string | Uint8Array;
  /** The contents of the files that a model names as its tables, by the names as it writes them. */
  readonly tables?: Readonly<Record<string, string | Uint8Array>>;
}

/** A module that exports a problem, or a function from a job's `parameters` to a problem or a promise of one. */
export interface ModuleSource {
  /** A URL, a path from the working directory or the page, or in Node a package. On a queue, a name that its workers know. */
  readonly module: string | URL;
  /** Default `default`. */
  readonly export?: string;
}

/** A problem in a form that can be sent to a worker. */
export type ProblemSource = Model | FileSource | ModuleSource;

/** The options of `solve` that are data. Parts, and each of the `rewrites`, are given as `NAME` or `NAME:key=value,…`. */
export type JobOptions = Omit<SolveOptions, 'signal' | 'onIteration' | 'onProgress'> & {
  readonly [Part in Exclude<keyof PluginEntries, 'cones' | 'rewrites'>]?: string;
} & { readonly rewrites?: readonly string[]; readonly textbook?: boolean; readonly standardErrors?: boolean } & {
  readonly sensitivities?: readonly string[];
  readonly polish?: boolean;
  readonly conflict?: boolean;
};

/** One solve. */
export interface Job {
  readonly problem: ProblemSource;
  /** Values in place of the problem's own. */
  readonly parameters?: ParameterValues;
  /** Bounds for variables that lack them, each side on its own. */
  readonly box?: readonly [low: number, high: number];
  /**
   * Begin at a random point within the bounds, which depends on `seed` alone. Where a bound is missing, it lies within
   * `radius` (default 10) of the problem's own start, relative to the size of that.
   */
  readonly scatter?: { readonly seed: number; readonly radius?: number };
  readonly options?: JobOptions;
}

/** Why a job has no result. */
export interface Failure {
  /** An `AlmError`'s code, or: the job's own code threw, the job ran past its `timeout`, or it ended its worker. */
  readonly code: ErrorCode | 'exception' | 'timeout' | 'worker-died';
  readonly message: string;
  /** Where a mistake in the input stands. The message begins with it. */
  readonly place?: Place;
}

/** How the job at `index` ended: with a result of whatever status, or with an error. */
export type Outcome =
  | {
      readonly index: number;
      readonly result: Result;
      /** Whether a greater objective is a better one. */
      readonly maximize: boolean;
      /** The format, if the problem was a file. */
      readonly format?: Format;
      readonly error?: undefined;
    }
  | { readonly index: number; readonly error: Failure; readonly result?: undefined };

/** What applies to all the jobs of a run. */
export interface RunOptions {
  /** Stops the jobs. The stream of outcomes then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /**
   * Seconds after which a job counts as hung, and its thread is ended. Default: twice the job's `timeLimit` and 30 more,
   * or never if it has none.
   */
  readonly timeout?: number;
  /** Called now and then for each job that is running. */
  readonly onProgress?: (progress: Progress & { readonly index: number }) => void;
  /** The id under which an executor that outlives its client, as a queue does, keeps the outcomes. */
  readonly batch?: string;
}

/** Somewhere to run jobs. */
export interface Executor {
  /**
   * Yields one outcome for each job, in any order. The jobs are plain data, and those of one problem share its object.
   * A job that fails gives an outcome with an error; the stream throws only if it is cancelled or cannot go on.
   */
  run(jobs: readonly Job[], options: RunOptions): AsyncIterable<Outcome>;
  /**
   * Does what `run` does, for jobs that are made as they are asked for, and is used in its place where it exists. A
   * job's index is its position in the stream. To keep memory flat, take a job only when there is room to run it, and
   * take no more while outcomes lie unread. The next job may be withheld until earlier ones have yielded outcomes.
   */
  stream?(jobs: AsyncIterable<Job>, options: RunOptions): AsyncIterable<Outcome>;
  /** Ends its runs, and frees its threads or connections. */
  close(): Promise<void>;
}
