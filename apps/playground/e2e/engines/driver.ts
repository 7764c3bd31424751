import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export type Point = readonly [x: number, y: number];

/** The little that the short run needs of a browser. The two are driven by different protocols. */
export interface Driver {
  goto(url: string): Promise<void>;
  reload(): Promise<void>;
  /** Runs a function in the page. Its argument and its value are JSON. */
  evaluate<Value, Argument = undefined>(script: (argument: Argument) => Value, argument?: Argument): Promise<Value>;
  /** Presses the mouse at the first point, moves it through the others, and releases it. These are real input events. */
  drag(...points: Point[]): Promise<void>;
  screenshot(): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** Starts a browser. All that it would fetch from another host goes to the `proxy`, our own server, which refuses it. */
export type Launch = (proxy: URL) => Promise<Driver>;

/** The first of these programs on PATH. */
export function findProgram(names: readonly string[], debianPackage: string): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`None of ${names.join(', ')} is on PATH. On Debian: apt-get install ${debianPackage}`);
  return found;
}
