import type { Reply, Request } from '../channel.js';
import { faultOf } from './fault.js';
import * as tasks from './tasks.js';

const reply = (message: Reply): void => postMessage(message);

addEventListener('message', async ({ data: { id, task, input } }: MessageEvent<Request>) => {
  const perform = tasks[task] as (input: unknown, tell: (value: unknown) => void) => unknown;
  try {
    reply({ id, done: true, value: await perform(input, (value) => reply({ id, done: false, value })) });
  } catch (error) {
    reply({ id, done: true, fault: faultOf(error) });
  }
});
