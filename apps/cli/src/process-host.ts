import type { Host } from './host.js';
import { messageOf, printable } from './output.js';
import { runOnThread } from './thread.js';

/** The exit code of a process that SIGPIPE ends. */
const BROKEN_PIPE = 141;

/** A terminal sends the first, and a job scheduler the second. */
const INTERRUPTS = ['SIGINT', 'SIGTERM'] as const;

export function processHost(): Host {
  const { stdout, stderr } = process;
  let saving = false;
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    // Ctrl-C ends the other commands of a pipeline at once, and this one has yet to save its result.
    if (saving && error.code === 'EPIPE') return;
    if (error.code !== 'EPIPE') stderr.write(`alm: cannot write the output: ${error.message}\n`);
    process.exit(error.code === 'EPIPE' ? BROKEN_PIPE : 2);
  });
  // What a plugin throws from a timer, or rejects with, passes by every catch.
  process.on('uncaughtException', (error) => {
    stderr.write(`alm: ${printable(messageOf(error))}\n`);
    process.exit(2);
  });
  function onInterrupt(listener: () => void): () => void {
    saving = true;
    const stop = (): void => INTERRUPTS.forEach((signal) => process.off(signal, heard));
    const heard = (): void => (stop(), listener());
    INTERRUPTS.forEach((signal) => process.on(signal, heard));
    return stop;
  }
  const host: Host = {
    directory: process.cwd(),
    out: (text) => stdout.write(text),
    err: (text) => stderr.write(text),
    flush: () => new Promise((resolve) => stdout.write('', () => resolve())),
    terminal: stderr.isTTY === true && process.env.TERM !== 'dumb',
    environment: process.env,
    runInterruptibly: (words) => runOnThread(words, host, onInterrupt),
  };
  return host;
}
