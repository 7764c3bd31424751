import type { Progress } from '@alm/core';
import type { Job, Outcome } from './contract.js';

/** What a thread is sent. It is copied: once a buffer has been transferred, V8 slows every loop over a typed array. */
export interface Task {
  readonly index: number;
  readonly job: Job;
  readonly plugins: readonly string[];
  /** The URL from which plugins and modules are found. */
  readonly base: string;
}

/** What a thread answers: progress, first as it takes the task up, and then one outcome. */
export interface Reply {
  readonly progress?: Progress;
  readonly outcome?: Outcome;
}

/** Hears of a thread. */
export interface ThreadListener {
  onReply(reply: Reply): void;
  onDeath(reason: string): void;
}

/** A worker thread or a Web Worker. */
export interface Thread {
  /** Sends a task. `listener` hears of the thread until the next one is sent. */
  send(task: Task, listener: ThreadListener): void;
  end(): Promise<void>;
}

/** What differs between Node and a browser. `#platform` exports the `createPlatform` of the one that is built for. */
export interface Platform {
  readonly cores: number;
  readonly base: string;
  /** Starts a thread. `signal` cuts short any long wait for it. */
  start(signal: AbortSignal): Promise<Thread>;
}
