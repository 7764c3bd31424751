import { readFileSync } from 'node:fs';

/** It is undefined in a CommonJS bundle. */
const here: string | undefined = import.meta.url;

/** Whether this file runs from its source, as in the workspace's tests. */
export const fromSource = here?.endsWith('.ts') === true;

/** The script of a thread. Installed, that is a file that imports the installed solver; bundled, it holds its own. */
export async function findScript(): Promise<URL> {
  // Threads run the built packages, even where this file is run from its source.
  if (fromSource) return new URL('../../dist/thread.js', here);
  const { script } = isInstalled() ? { script: undefined } : await import('../embedded.js');
  if (script === undefined) return new URL('./thread.js', here);
  return new URL(`data:text/javascript;base64,${Buffer.from(script).toString('base64')}`);
}

/** The manifest decides, since a `thread.js` beside a bundle may well be the user's own. */
function isInstalled(): boolean {
  try {
    return JSON.parse(readFileSync(new URL('../package.json', here), 'utf8')).name === '@alm/parallel';
  } catch {
    return false;
  }
}
