/** Node runs a longer timer at once. */
export const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Rejects with `complaint` if `work` takes longer than this, and with its reason if `signal` is aborted. */
export function within<Value>(
  seconds: number,
  work: Promise<Value>,
  complaint: () => string,
  signal?: AbortSignal,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  let abort = (): void => {};
  return new Promise<Value>((resolve, reject) => {
    work.then(resolve, reject);
    // Timers come before input, so an answer that arrived while this process was busy gets its turn first.
    const giveUp = (): unknown => setImmediate(() => reject(new Error(complaint())));
    timer = setTimeout(giveUp, Math.min(seconds * 1000, LONGEST_TIMER_MILLISECONDS));
    abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  });
}
