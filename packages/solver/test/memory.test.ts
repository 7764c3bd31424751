import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { sharedHeap } from '../../linalg/src/heap.js';
import { compile, solve } from '../src/index.js';
import { disc } from './shared.js';

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

const conic = {
  variables: { t: {}, u: {} },
  minimize: 't + u',
  constraints: { matrix: 'psd([[t, 1], [1, t]])', cone: 'soc(u, t, 1)' },
} as const;

function measure() {
  // Buffers are freed after the collection that finds them dead.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const { top, reals } = sharedHeap();
  return { script: heapUsed + arrayBuffers, kernels: { top, bytes: reals.buffer.byteLength } };
}

it('ten thousand solves grow neither the heap nor the memory of the kernels', { timeout: 300_000 }, () => {
  const compiled = compile({ ...disc, parameters: { r: 1 }, constraints: { disc: 'sum(x^2) <= r^2' } });
  let last = solve(compiled);
  const failure = new Error('mine');
  const fail = (): never => {
    throw failure;
  };
  const ends = { optimal: 0, thrown: 0 };
  const kinds = [
    () => solve(disc),
    (round: number) => (last = solve(compiled.setParameters({ r: 1 + (round % 7) / 10 }), { warmStart: last })),
    () => solve(conic),
    (round: number) => solve(round % 2 ? conic : disc, { onIteration: fail }),
    (round: number) => {
      let calls = 0;
      const value = ([a, b]: number[]) => (++calls > 10 + (round % 30) ? fail() : a * a + b * b);
      return solve({ start: [0, 0], minimize: ([a, b]) => a + b, constraints: [{ value, upper: 1 }] });
    },
  ];
  const run = (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      for (const kind of kinds) {
        try {
          if (kind(round).status === 'optimal') ends.optimal++;
        } catch (error) {
          if (error !== failure) throw error;
          ends.thrown++;
        }
      }
    }
  };

  // The engine's compiled code is on the heap too, and has mostly settled after these.
  run(1400);
  const before = measure();
  run(2000);
  const after = measure();
  expect(ends).toEqual({ optimal: 3 * 3400, thrown: 2 * 3400 });
  expect(before.kernels.bytes).toBeGreaterThan(0);
  expect(after.kernels).toEqual(before.kernels);
  // A hundred bytes for each solve, where one kept result would take thousands.
  expect(after.script - before.script).toBeLessThan(1e6);
});
