import { main } from './main.js';
import { serve } from './thread.js';

export { processHost } from './process-host.js';
export { main };

/** @internal What the command's own thread runs. */
export const serveThread = (): Promise<void> => serve(main);
