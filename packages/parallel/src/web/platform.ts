import type { Platform, Thread } from '../protocol.js';

const NO_SCRIPT =
  "its script cannot be loaded: allow blob: in the page's worker-src, or serve @alm/parallel/dist/web/worker.alm.js beside the bundle";

/** The URL of the embedded script. It is made once for the page. */
let embeddedUrl: string | undefined;

/**
 * Web Workers. Their script's file is tried first, since a page's security policy may allow nothing else. Where a bundler
 * has left that file behind, or it is on another origin, the embedded copy runs.
 */
export function createPlatform(): Platform {
  let fileMissing = false;
  return {
    cores: navigator.hardwareConcurrency || 1,
    base: globalThis.document?.baseURI ?? location.href,
    async start(signal) {
      const fromFile = fileMissing ? undefined : await whenReady(workerFromFile, signal);
      const worker = fromFile ?? (await whenReady(workerFromText, signal));
      if (!worker) throw new Error(NO_SCRIPT);
      fileMissing ||= !fromFile;
      return toThread(worker);
    },
  };
}

/** Bundlers look for exactly this expression. The file is not named `worker.js`, which may be the user's own. */
function workerFromFile(): Worker {
  return new Worker(new URL('./worker.alm.js', import.meta.url), { type: 'module' });
}

async function workerFromText(): Promise<Worker> {
  const { script } = await import('../embedded.js');
  if (script === undefined) throw new Error(NO_SCRIPT);
  embeddedUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  return new Worker(embeddedUrl, { type: 'module' });
}

/** The worker once its script has run, or nothing if it cannot be made or loaded, or `signal` ends the wait. */
async function whenReady(make: () => Worker | Promise<Worker>, signal: AbortSignal): Promise<Worker | undefined> {
  if (signal.aborted) return undefined;
  let worker: Worker;
  try {
    worker = await make();
  } catch {
    return undefined;
  }
  const ready = await new Promise<boolean>((resolve) => {
    if (signal.aborted) resolve(false);
    signal.addEventListener('abort', () => resolve(false));
    worker.onmessage = () => resolve(true);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(false);
    };
  });
  if (ready) return worker;
  worker.terminate();
  return undefined;
}

function toThread(worker: Worker): Thread {
  return {
    send(task, listener) {
      // A job's own code can post anything here.
      worker.onmessage = ({ data }) => listener.onReply(Object(data));
      worker.onerror = (event) => {
        event.preventDefault();
        listener.onDeath(event.message);
      };
      worker.postMessage(task);
    },
    end: async () => worker.terminate(),
  };
}
