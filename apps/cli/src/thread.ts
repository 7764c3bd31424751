// Node hears a signal only when its main thread is idle, and one step of a solve can keep a thread busy for many
// seconds. So a command that must answer Ctrl-C with a result runs on a thread of its own, and the main one listens.
import type { Host } from './host.js';

interface Handover {
  readonly url: string;
  readonly words: readonly string[];
  readonly directory: string;
  readonly terminal: boolean;
  /** Its one entry becomes 1 at Ctrl-C. */
  readonly interrupted: Int32Array;
}

type Message = { out: string } | { err: string } | { listen: boolean } | { code: number };

/** The thread loads this very package, wherever a bundler has put it. */
const SCRIPT =
  "import('node:worker_threads').then(({ workerData }) => import(workerData.url)).then((alm) => alm.serveThread())";

/**
 * Runs `alm` with these words on another thread, and returns its exit code. `onInterrupt` has its listener called in
 * place of ending the process, and returns what undoes this.
 */
export async function runOnThread(
  words: readonly string[],
  host: Host,
  onInterrupt: (listener: () => void) => () => void,
): Promise<number> {
  const { Worker } = await import('node:worker_threads');
  const { directory, terminal } = host;
  const interrupted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const url = new URL('index.js', import.meta.url).href;
  const workerData: Handover = { url, words, directory, terminal, interrupted };
  const thread = new Worker(SCRIPT, { eval: true, workerData });
  let stopListening: (() => void) | undefined;
  let code: number | undefined;
  thread.on('message', (message: Message) => {
    if ('out' in message) host.out(message.out);
    else if ('err' in message) host.err(message.err);
    else if ('code' in message) code = message.code;
    else if (message.listen) stopListening = onInterrupt(() => Atomics.store(interrupted, 0, 1));
    else stopListening?.();
  });
  return new Promise((resolve, reject) => {
    thread.on('error', reject);
    thread.on('exit', (own) => resolve(code ?? own));
  });
}

/** The other end of {@link runOnThread}. */
export async function serve(main: (words: readonly string[], host: Host) => Promise<number>): Promise<void> {
  const { parentPort, workerData } = await import('node:worker_threads');
  const { words, directory, terminal, interrupted } = workerData as Handover;
  const post = (message: Message): void => parentPort?.postMessage(message);
  const signal = Object.defineProperty(new AbortController().signal, 'aborted', {
    get: () => Atomics.load(interrupted, 0) === 1,
  });
  const host: Host = {
    directory,
    terminal,
    environment: process.env,
    out: (out) => post({ out }),
    err: (err) => post({ err }),
    flush: () => Promise.resolve(),
    catchInterrupt() {
      post({ listen: true });
      return { signal, release: () => post({ listen: false }) };
    },
  };
  post({ code: await main(words, host) });
}
