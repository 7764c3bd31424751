import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { probe } from './probe.js';

const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

export interface Server {
  readonly home: URL;
  /** What was asked of it as a proxy. None of it is passed on. */
  readonly refused: string[];
  close(): void;
}

/** Serves the built app on loopback, under its own security policy, with the probe as its first script. */
export async function serve(): Promise<Server> {
  const root = fileURLToPath(new URL('../../dist', import.meta.url));
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => TYPES[extname(name)]);
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(root, name), 'utf8')]));
  files.set('/probe.js', `(${probe})()`);
  files.set('/index.html', `${files.get('/index.html')}`.replace('<script', '<script src="probe.js"></script><script'));
  const refused: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    if (!url.startsWith('/')) refused.push(url);
    const [path] = url.split('?');
    if (!files.has(path)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': `${TYPES[extname(path)]}; charset=utf-8` }).end(files.get(path));
  });
  server.on('connect', ({ url = '' }, socket) => (refused.push(url), socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const home = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`);
  return { home, refused, close: () => server.close().closeAllConnections() };
}
