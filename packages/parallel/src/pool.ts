import type { Progress } from '@alm/core';
import type { Outcome } from './contract.js';
import type { Platform, Reply, Task, Thread } from './protocol.js';

/** An executor's threads, which are kept between tasks. The executor limits how many tasks run. */
export interface Pool {
  /** Takes a thread that has run a task before, if one is free. */
  takeIdle(): Thread | undefined;
  /** Runs a task on a thread that was taken, or else on a new one. It rejects if the thread dies, or `signal` ends it. */
  run(task: Task, onProgress: (progress: Progress) => void, signal: AbortSignal, taken?: Thread): Promise<Outcome>;
  /** Ends the idle threads, and waits for all that are ending. Tasks that run must have been stopped. */
  close(): Promise<void>;
}

/** A thread that is blocked in native code cannot be ended until that returns, so closing waits no longer than this. */
const CLOSE_MILLISECONDS = 1000;

export function createPool(platform: Platform): Pool {
  const idle = new Set<Thread>();
  const ending = new Map<Thread, Promise<unknown>>();

  function end(thread: Thread): void {
    idle.delete(thread);
    const forget = (): boolean => ending.delete(thread);
    ending.set(thread, thread.end().then(forget, forget));
  }

  return {
    takeIdle() {
      const [thread] = idle;
      idle.delete(thread);
      return thread;
    },
    async run(task, onProgress, signal, taken) {
      const thread = taken ?? (await platform.start(signal));
      return new Promise((resolve, reject) => {
        let alive = true;
        const fail = (reason: string): void => {
          if (alive) end(thread);
          alive = false;
          reject(new Error(reason));
        };
        const cancel = (): void => fail('it was stopped');
        if (signal.aborted) return cancel();
        signal.addEventListener('abort', cancel);
        const onReply = ({ progress, outcome }: Reply): void => {
          if (alive && progress) onProgress(progress);
          if (!alive || !outcome) return;
          signal.removeEventListener('abort', cancel);
          idle.add(thread);
          resolve(outcome);
        };
        try {
          thread.send(task, { onReply, onDeath: fail });
        } catch (error) {
          fail((error as Error).message);
        }
      });
    },
    async close() {
      for (const thread of idle) end(thread);
      let timer: ReturnType<typeof setTimeout> | undefined;
      const patience = new Promise((resolve) => (timer = setTimeout(resolve, CLOSE_MILLISECONDS)));
      await Promise.race([Promise.all(ending.values()), patience]);
      clearTimeout(timer);
    },
  };
}
