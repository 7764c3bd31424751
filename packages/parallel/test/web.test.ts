import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker as Thread } from 'node:worker_threads';
import { build } from 'vite';
import { afterAll, expect, test, vi } from 'vitest';
import { all, ball, exported, withLateFaults } from './shared.js';

const built = new URL('../dist/web/index.js', import.meta.url);
const living = new Set<unknown>();

/** A Web Worker as far as the protocol uses one, on a thread. Messages wait until its script has run. */
class WebWorker {
  onmessage?: (event: object) => void;
  onerror?: (event: object) => void;
  private readonly thread: Thread;

  constructor(script: URL) {
    const scope = `
      const { parentPort } = require('node:worker_threads');
      globalThis.postMessage = (data) => parentPort.postMessage(data);
      globalThis.addEventListener = (type, listener) => parentPort.on(type, (data) => listener({ data }));
      import(${JSON.stringify(script.href)});`;
    this.thread = new Thread(scope, { eval: true, execArgv: [] })
      .on('message', (data) => this.onmessage?.({ data }))
      .on('error', ({ message }) => this.onerror?.({ message, preventDefault() {} }));
    living.add(this);
  }

  postMessage(data: unknown): void {
    this.thread.postMessage(data);
  }

  terminate(): void {
    living.delete(this);
    void this.thread.terminate();
  }
}

vi.stubGlobal('Worker', WebWorker);
vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
vi.stubGlobal('location', { href: import.meta.url });
afterAll(() => vi.unstubAllGlobals());

const { solveMany, sweep, threads }: typeof import('../src/index.js') = await import(built.href);

test("the browser's build sweeps on Web Workers, and ends them", async () => {
  const begun = new Set<number>();
  const points = await all(
    sweep({ problem: ball }, { r: [2, 8, 18] }, { onProgress: ({ index }) => begun.add(index) }),
  );
  expect(points.map(({ result }) => result?.objective)).toEqual([2, 4, 6].map((value) => expect.closeTo(value, 4)));
  expect(begun.size).toBe(3);
  expect(living.size).toBe(0);
});

test('a Web Worker that crashes or hangs is replaced', async () => {
  const executor = threads({ workers: 1, plugins: ['./modules/plugin.js'] });
  expect((await all(solveMany([exported('hangs')], { executor, timeout: 0.2 })))[0].error?.code).toBe('timeout');
  const jobs = [exported('crashes'), exported('throws'), { problem: ball, options: { schedule: 'fixed' } }];
  const outcomes = await all(solveMany(jobs, { executor }));
  expect(outcomes.map(({ result, error }) => error?.code ?? result?.status)).toEqual([
    'worker-died',
    'exception',
    'optimal',
  ]);
  expect(living.size).toBe(1);
  await executor.close();
  expect(living.size).toBe(0);
});

test("a late error of one job's timer fails no other job on its Web Worker", async () => {
  const executor = threads({ workers: 1 });
  const outcomes = await all(solveMany(withLateFaults('throw'), { executor }));
  await executor.close();
  expect(outcomes.map(({ result, error }) => error ?? result.x[0])).toEqual(
    [1, 2, 1, 3].map((x) => expect.closeTo(x, 4)),
  );
  expect(living.size).toBe(0);
});

test('a run that is stopped while its Web Worker loads leaves none behind', async () => {
  const control = new AbortController();
  const run = all(solveMany([{ problem: ball }], { signal: control.signal }));
  while (living.size === 0) await new Promise((resolve) => setImmediate(resolve));
  control.abort(new Error('enough'));
  await expect(run).rejects.toThrow('enough');
  await expect.poll(() => living.size).toBe(0);
});

test("Vite, with no set-up, picks the browser's build and emits the worker's script", async () => {
  const outDir = mkdtempSync(join(tmpdir(), 'alm-vite-'));
  const input = fileURLToPath(new URL('modules/page.js', import.meta.url));
  try {
    await build({ configFile: false, logLevel: 'error', build: { outDir, rollupOptions: { input } } });
    const assets = readdirSync(join(outDir, 'assets'));
    const [page, worker] = ['page', 'worker'].map(
      (name) => assets.find((asset) => asset.startsWith(name)) ?? 'missing',
    );
    const text = readFileSync(join(outDir, 'assets', page), 'utf8');
    expect(text).toContain(worker);
    expect(text).not.toMatch(/worker_threads|availableParallelism/);
  } finally {
    rmSync(outDir, { recursive: true });
  }
});
