// The script of a worker thread.
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parentPort } from 'node:worker_threads';
import type { Reply, Task } from '../protocol.js';
import { createRunner } from '../worker/runner.js';

async function locate(specifier: string, base: string): Promise<string> {
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    return pathToFileURL(resolve(fileURLToPath(base), specifier)).href;
  }
  // Packages are those installed where the user stands, not beside this file.
  return URL.canParse(specifier) ? specifier : (await import('import-meta-resolve')).resolve(specifier, base);
}

async function load(specifier: string, base: string): Promise<Record<string, unknown>> {
  try {
    return await import(await locate(specifier, base));
  } catch (error) {
    // Node names the importer of a missing module, and in a bundle that name is this whole script as a data: URL.
    if (error instanceof Error) error.message = error.message.replace(` imported from ${import.meta.url}`, '');
    throw error;
  }
}

const run = createRunner(load);
const reply = (message: Reply): void => parentPort?.postMessage(message);

parentPort?.on('message', async (task: Task) => {
  reply({ outcome: await run(task, (progress) => reply({ progress })) });
});
