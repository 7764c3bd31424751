import type { Worker } from 'bullmq';
import type { Connection } from './connection.js';
import type { Outages } from './outages.js';
import { isRefusal } from './replies.js';

/** BullMQ repeats an error at every try. Once a minute shows that it lasts, and leaves a log readable. */
const REPEAT_MILLISECONDS = 60_000;
/** BullMQ tells of this for each job in hand, at each renewal and twice at its end. */
const LOST_LOCK = /^(could not renew lock|Missing lock|Lock mismatch) for job/;

/** Passes on BullMQ's errors, which include those of both connections, but for what merely follows from an outage. */
export function relayWarnings(
  worker: Worker,
  { describe, where }: Connection,
  outages: Outages,
  warn: (message: string) => void,
): void {
  const recent = new Set<string>();
  function explain(error: NodeJS.ErrnoException): string {
    if (LOST_LOCK.test(error.message)) return "a job's lock has expired, so it may run twice; its first outcome counts";
    // A server that has too many clients closes the socket, often before its reason can be read.
    if (error.code === 'EPIPE' || error.code === 'ECONNRESET')
      return `Redis at ${where} closed a connection; trying again`;
    return describe(error);
  }
  function tell(error: NodeJS.ErrnoException, preface = ''): void {
    if (isRefusal(error)) return outages.noteRefusal(error);
    if (outages.ongoing || error.code === 'ECONNREFUSED') return;
    const message = preface + explain(error);
    if (recent.has(message)) return;
    recent.add(message);
    setTimeout(() => recent.delete(message), REPEAT_MILLISECONDS).unref();
    warn(message);
  }
  worker.on('error', (error) => tell(error));
  worker.on('failed', (_job, error) => tell(error, 'a job will be tried again: '));
}
