import { fork, type ChildProcess } from 'node:child_process';
import { ownPeakMemory, peakMemoryOf } from './memory.js';

/** The first argument of a process that serves jobs. */
export const CHILD_FLAG = '--child';

/** Work for a child process. Its input and output are cloned. */
export interface Job<Input, Output> {
  readonly name: string;
  run(input: Input): Output | Promise<Output>;
}

/** Why a process gave no answer. */
export interface Failure {
  readonly failure: 'killed' | 'crashed' | 'error';
  readonly message: string;
}

/** `peakMemory` is in bytes, for the whole process. */
export type Outcome<Output> = ({ readonly output: Output } | Failure) & { readonly peakMemory?: number };

/** Sees to it that a child does not outlive this process, even if it hangs. */
export function tied<Process extends ChildProcess>(child: Process): Process {
  const kill = (): void => void child.kill('SIGKILL');
  process.on('exit', kill);
  return child.once('close', () => process.off('exit', kill));
}

/** Answers the parent's requests, until it lets go. */
export function serve(jobs: readonly Job<never, unknown>[]): void {
  process.on('message', async ({ name, input }: { name: string; input: never }) => {
    let outcome: Outcome<unknown>;
    try {
      const job = jobs.find((candidate) => candidate.name === name);
      if (!job) throw new Error(`no suite lists the job ${name}`);
      outcome = { output: await job.run(input) };
    } catch (error) {
      outcome = { failure: 'error', message: error instanceof Error ? error.message : String(error) };
    }
    process.send?.({ ...outcome, peakMemory: ownPeakMemory() });
  });
}

/** A process that runs one job at a time. After a hang or a crash, the next job gets a new one. */
export class Child {
  private process?: ChildProcess;

  /** `script` must call {@link serve} when given {@link CHILD_FLAG}. */
  constructor(private readonly script = process.argv[1]) {}

  run<Input, Output>({ name }: Job<Input, Output>, input: Input, seconds: number): Promise<Outcome<Output>> {
    const child = (this.process ??= tied(
      fork(this.script, [CHILD_FLAG], {
        execArgv: [...process.execArgv, '--expose-gc'],
        serialization: 'advanced',
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      }),
    ));
    return new Promise((resolve) => {
      const finish = (outcome: Outcome<Output>): void => {
        clearTimeout(timer);
        child.off('message', finish).off('exit', crash);
        if ('failure' in outcome) this.close();
        resolve(outcome);
      };
      const crash = (code: number | null, signal: string | null): void =>
        finish({ failure: 'crashed', message: `ended with ${signal ?? `exit code ${code}`}` });
      const timer = setTimeout(
        () => finish({ failure: 'killed', message: `no answer in ${seconds} s`, peakMemory: peakMemoryOf(child.pid) }),
        1000 * seconds,
      );
      child.on('message', finish).on('exit', crash);
      child.send({ name, input }, (error) => error && finish({ failure: 'crashed', message: error.message }));
    });
  }

  close(): void {
    this.process?.kill('SIGKILL');
    this.process = undefined;
  }
}

/** Runs a job in a process of its own, so that the peak memory is the job's. */
export function isolated<Input, Output>(
  job: Job<Input, Output>,
  input: Input,
  seconds: number,
): Promise<Outcome<Output>> {
  const child = new Child();
  return child.run(job, input, seconds).finally(() => child.close());
}

/** When to kill a process whose solver has this time limit: it must also start, read its file and notice the limit. */
export const deadline = (timeLimit: number): number => 1.2 * timeLimit + 5;
