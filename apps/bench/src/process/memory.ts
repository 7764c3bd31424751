import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** The most bytes that a running process has held so far, where the system tells (Linux). */
export function peakMemoryOf(pid: number | undefined): number | undefined {
  try {
    const kibibytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kibibytes === undefined ? undefined : 1024 * Number(kibibytes);
  } catch {
    return undefined;
  }
}

/** `maxRSS` comes second, since on Linux a child inherits its parent's. */
export const ownPeakMemory = (): number => peakMemoryOf(process.pid) ?? 1024 * process.resourceUsage().maxRSS;

/** The bytes that the heap and all buffers hold after a collection. The process needs `--expose-gc`. */
export async function liveMemory(): Promise<number> {
  if (!globalThis.gc) throw new Error('measuring live memory needs --expose-gc');
  // Buffers are freed, and finalisers run, some time after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await setTimeout(10);
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
