import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ALM = fileURLToPath(new URL('../../../apps/cli/bin/alm.js', import.meta.url));
export const GATED = fileURLToPath(new URL('modules/gated.js', import.meta.url));
export const PASSWORD = 'p@ss/w0rd-of-the-test';

/** CI sets the variable, so that a missing server fails there. */
export const noRedis = !process.env.ALM_REQUIRE_REDIS && spawnSync('redis-server', ['--version']).status !== 0;
if (noRedis) process.stderr.write("redis-server is not installed, so the queue's tests that need it are skipped.\n");

export interface Started {
  readonly child: ChildProcess;
  readonly ended: Promise<{ code: number | null; out: string; err: string }>;
  /** Resolves once it has printed this, and rejects if it ends first. */
  says(text: string): Promise<void>;
  /** The lines of its standard error so far. */
  warnings(): string[];
  kill(): Promise<unknown>;
}

/** The processes and the folder of one test. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'alm-queue-'));
  const started: Started[] = [];

  function start(command: string, words: string[]): Started {
    const child = spawn(command, words, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
    const seen = { out: '', err: '' };
    child.stdout.on('data', (data) => (seen.out += data));
    child.stderr.on('data', (data) => (seen.err += data));
    const ended = once(child, 'close').then(([code]) => ({ code, ...seen }));
    const says = (text: string) =>
      new Promise<void>((resolve, reject) => {
        const look = () => (seen.out + seen.err).includes(text) && resolve();
        for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
        look();
        ended.then(() => reject(new Error(`${command} ended:\n${seen.out}${seen.err}`)), reject);
      });
    const warnings = () => seen.err.split('\n').slice(0, -1);
    const entry = { child, ended, says, warnings, kill: () => (child.kill('SIGKILL'), ended) };
    started.push(entry);
    return entry;
  }

  const alm = (...words: string[]) => start(process.execPath, [ALM, ...words]);

  async function redis(settings = '--appendonly no') {
    const listener = createServer().listen(0, '127.0.0.1');
    await once(listener, 'listening');
    const { port } = listener.address() as AddressInfo;
    await new Promise((resolve) => listener.close(resolve));
    const words = [
      ...`--bind 127.0.0.1 --port ${port} ${settings}`.split(' '),
      '--save',
      '',
      '--requirepass',
      PASSWORD,
    ];
    let server: Started;
    const control = {
      port,
      url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
      start: () => (server = start('redis-server', words)).says('Ready to accept connections'),
      kill: () => server.kill(),
    };
    await control.start();
    return control;
  }

  async function worker(url: string, ...words: string[]): Promise<Started> {
    const running = alm('worker', '--redis', url, '--jobs', '1', '--module', `gated=${GATED}`, ...words);
    await running.says('taking jobs');
    return running;
  }

  async function close(): Promise<void> {
    await Promise.allSettled(started.map(({ kill }) => kill()));
    rmSync(folder, { recursive: true });
  }

  return { path: (name: string) => join(folder, name), alm, redis, worker, close };
}
