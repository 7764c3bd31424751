import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Platform, Thread, ThreadListener } from '../protocol.js';
import { findScript, fromSource } from './script.js';

let script: Promise<URL> | undefined;

/** Node's worker threads. */
export function createPlatform(): Platform {
  // They inherit the process's flags, such as a loader's, but would refuse to run a file under --input-type.
  const inherit = !fromSource && !process.execArgv.some((flag) => flag.startsWith('--input-type'));
  return {
    cores: availableParallelism(),
    base: pathToFileURL(`${process.cwd()}/`).href,
    start: async () => toThread(new Worker(await (script ??= findScript()), inherit ? {} : { execArgv: [] })),
  };
}

function toThread(worker: Worker): Thread {
  let listener: ThreadListener | undefined;
  let crash: string | undefined;
  // A job's own code can post anything here.
  worker.on('message', (reply) => listener?.onReply(Object(reply)));
  // An error can overtake an outcome that was sent before it. The exit comes after every message, so it is what counts.
  worker.on('error', (error: unknown) => (crash ??= error instanceof Error ? error.message : String(error)));
  worker.on('exit', (code) => listener?.onDeath(crash ?? `it exited with code ${code}`));
  return {
    send(task, given) {
      listener = given;
      worker.postMessage(task);
    },
    end: async () => void (await worker.terminate()),
  };
}
