// The script of a Web Worker.
import type { Reply, Task } from '../protocol.js';
import { createRunner } from '../worker/runner.js';

async function load(specifier: string, base: string): Promise<Record<string, unknown>> {
  const { href } = new URL(specifier, base);
  try {
    // A job's module is found only when the job runs, so bundlers must leave this import as it is.
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ href);
  } catch (error) {
    // Chromium, Firefox and Safari have these words for a module that they could not fetch.
    if (!/dynamically imported module|module script failed/.test(String(error))) throw error;
    throw new Error(`serve it as JavaScript at ${href}, with all that it imports, since bundlers leave it out`, {
      cause: error,
    });
  }
}

const run = createRunner(load);
const reply = (message: Reply): void => postMessage(message);

// A page is not told when a worker closes itself, and would wait for ever.
globalThis.close = () => {
  throw new Error('a job may not close its worker');
};

addEventListener('message', async ({ data }: MessageEvent<Task>) => {
  reply({ outcome: await run(data, (progress) => reply({ progress })) });
});

// The first message tells the page that this script was found.
reply({});
