import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { findProgram, type Launch, type Point } from './driver.js';

/** WebKitGTK's small browser, over classic WebDriver, on a display of its own. It has no traffic of its own. */
export const launchWebKit: Launch = async (proxy) => {
  const [xvfb, webDriver] = [findProgram(['Xvfb'], 'xvfb'), findProgram(['WebKitWebDriver'], 'webkit2gtk-driver')];
  const home = mkdtempSync(join(tmpdir(), 'alm-webkit-'));
  const display = spawn(xvfb, ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24']);
  const [number] = await once(display.stdout, 'data');
  const port = await freePort();
  const env = { PATH: process.env.PATH, HOME: home, DISPLAY: `:${parseInt(`${number}`)}`, NO_AT_BRIDGE: '1' };
  const driver = spawn(webDriver, ['--host=127.0.0.1', `--port=${port}`], { env, stdio: 'ignore', detached: true });
  const end = (): void => {
    // The browser is in the driver's group of processes.
    if (driver.pid && driver.exitCode === null) process.kill(-driver.pid);
    display.kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };

  async function send<Value>(method: string, path: string, body?: object): Promise<Value> {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = (await response.json()) as { value: Value };
    if (!response.ok) throw new Error(`WebKit refuses ${path}: ${JSON.stringify(value)}`);
    return value;
  }
  let session: string;
  try {
    await vi.waitFor(() => send('GET', '/status'), { timeout: 45_000 });
    const alwaysMatch = {
      proxy: { proxyType: 'manual', httpProxy: proxy.host, sslProxy: proxy.host, noProxy: [proxy.hostname] },
    };
    session = `/session/${(await send<{ sessionId: string }>('POST', '/session', { capabilities: { alwaysMatch } })).sessionId}`;
    await send('POST', `${session}/window/rect`, { width: 1280, height: 1000 });
  } catch (error) {
    end();
    throw error;
  }
  const move = ([x, y]: Point): object => ({ type: 'pointerMove', x: Math.round(x), y: Math.round(y) });
  return {
    goto: (url) => send('POST', `${session}/url`, { url }),
    reload: () => send('POST', `${session}/refresh`, {}),
    evaluate: (script, argument) =>
      send('POST', `${session}/execute/sync`, { script: `return (${script})(${JSON.stringify(argument)})`, args: [] }),
    drag(first, ...rest) {
      const actions = [
        move(first),
        { type: 'pointerDown', button: 0 },
        ...rest.map(move),
        { type: 'pointerUp', button: 0 },
      ];
      return send('POST', `${session}/actions`, { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
    screenshot: async () => Buffer.from(await send<string>('GET', `${session}/screenshot`), 'base64'),
    close: () => send<undefined>('DELETE', session).finally(end),
  };
};

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
