import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Problem } from '@alm/core';
import type { Format } from '@alm/formats';
import { installedVersion } from '../home.js';
import { deadline, isolated, type Job, type Outcome } from '../process/child.js';
import { readFile } from '../problems/folder.js';
import { median } from '../statistics.js';

/** What a solver says. Nothing in it is believed until it has been checked. */
export interface Claim {
  /** `optimal`, `infeasible`, `unbounded`, or the solver's word for giving up. */
  readonly status: string;
  readonly x?: ArrayLike<number>;
  /** One for each row, with the signs of ALM's. */
  readonly multipliers?: ArrayLike<number>;
  /** How many iterations it took, if it tells. */
  readonly steps?: number;
}

export interface Answer extends Claim {
  /** The median over the repeats, and the time of the first alone. */
  readonly seconds: number;
  readonly firstSeconds: number;
}

export interface Task {
  readonly path: string;
  readonly timeLimit: number;
  readonly repeatFor: number;
  readonly scratch: string;
}

/** A solver that is ready to run. */
export interface Installed {
  readonly version: string;
  solve(task: Task, problem: Problem): Promise<Outcome<Answer>>;
}

/** ALM or a peer. */
export interface Contender {
  readonly name: string;
  readonly job?: Job<Task, Answer>;
  takes(problem: Problem, format: Format): boolean;
  /** Gives nothing if it is not installed. */
  find(scratch: string): Installed | undefined;
}

/** Enough for a steady median. */
const MOST_REPEATS = 200;

/** Solves from scratch again and again, until `budget` seconds are spent. The first answer is the one checked. */
export async function repeat(budget: number, once: () => Promise<[Claim, seconds: number]>): Promise<Answer> {
  const end = performance.now() + 1000 * budget;
  const [claim, firstSeconds] = await once();
  const times = [firstSeconds];
  while (performance.now() < end && times.length < MOST_REPEATS) times.push((await once())[1]);
  return { ...claim, seconds: median(times), firstSeconds };
}

/** For solvers that use ALM's derivatives: the time covers all that follows parsing, their set-up included. */
export function repeatFromFile<Raw>(
  { path, repeatFor }: Task,
  solve: (problem: Problem) => Raw,
  toClaim: (raw: Raw, problem: Problem) => Claim,
): Promise<Answer> {
  const file = readFile(path);
  return repeat(repeatFor, async () => {
    const begun = performance.now();
    const problem = file.build();
    const raw = solve(problem);
    const seconds = (performance.now() - begun) / 1000;
    return [toClaim(raw, problem), seconds];
  });
}

/** A new folder that holds the task's file, decompressed, under this name. */
export function stage({ path, scratch }: Task, name: string): string {
  const folder = mkdtempSync(join(scratch, 'run-'));
  const bytes = readFileSync(path);
  writeFileSync(join(folder, name), bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  return folder;
}

/** A solver from this npm package, whose job runs in a process of its own. */
export function fromPackage(
  name: string,
  dependency: string,
  run: (task: Task) => Promise<Answer>,
  takes: Contender['takes'],
): Contender {
  const job = { name, run };
  return {
    name,
    job,
    takes,
    find() {
      const version = installedVersion(dependency);
      if (!version) return undefined;
      return {
        version: `${dependency} ${version}`,
        solve: (task) => isolated(job, task, deadline(task.timeLimit) + task.repeatFor),
      };
    },
  };
}
