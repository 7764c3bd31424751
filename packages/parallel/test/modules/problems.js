import { threadId } from 'node:worker_threads';

const nearest = (target) => ({ start: [0], minimize: (x) => (x[0] - target) ** 2 });

export default ({ target }) => nearest(target);

export const fixed = nearest(7);

export const mixed = {
  parameters: { target: 0 },
  variables: { x: {} },
  minimize: ({ x, target }) => (x - target) ** 2,
  constraints: { top: 'x <= 3' },
};

/** Its optimal value is the id of the thread that solves it. */
export const thread = () => ({ variables: { x: {} }, minimize: `x^2 + ${threadId}` });

const failing = (fail) => ({ start: [0], minimize: fail });
export const throws = failing(() => {
  throw new RangeError('out of its depth');
});
export const hangs = failing(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0));
export const exits = failing(() => process.exit(3));
export const crashes = () =>
  new Promise(() =>
    setTimeout(() => {
      throw new Error('nobody catches this');
    }),
  );

/** It is solved, and its thread ends just after. */
export const lingers = () => {
  setImmediate(() => process.exit(4));
  return nearest(1);
};

/** Its first evaluation outlasts the interval between reports of progress. */
export const slow = () => {
  let first = true;
  return failing((x) => {
    if (first) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
    first = false;
    return (x[0] - 1) ** 4;
  });
};

const FAULTS = {
  throw() {
    throw new Error('left behind');
  },
  reject: () => void Promise.reject(new Error('left behind')),
  exit: () => process.exit(5),
};

let jobWaits = false;

/** It is solved, and leaves a timer that fails once a later job on its thread is waiting. */
export const leaves = ({ fault }) => {
  setInterval(() => jobWaits && FAULTS[fault](), 1);
  return nearest(1);
};

/** It waits for a timer of its own, so one that an earlier job has left fires first. */
export const waits = async ({ target }) => {
  jobWaits = true;
  await new Promise((resolve) => setTimeout(resolve, 5));
  jobWaits = false;
  return nearest(target);
};

/** It is solved, and its thread then meets a rejection that nobody handles. */
export const rejects = () => {
  FAULTS.reject();
  return nearest(1);
};
