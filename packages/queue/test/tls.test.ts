import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, type AddressInfo } from 'node:net';
import { createServer } from 'node:tls';
import { describe, expect, vi } from 'vitest';
import { connectQueue } from '../src/index.js';
import { test as base } from './fixtures.js';
import { noRedis, PASSWORD } from './processes.js';

const noOpenssl = !process.env.ALM_REQUIRE_REDIS && spawnSync('openssl', ['version']).status !== 0;

interface Gateway {
  readonly url: (host: string) => string;
  readonly certificate: string;
  /** The server name of each connection so far, or false where it sent none. */
  readonly names: unknown[];
}

/** A Redis behind a proxy that ends TLS, as hosted ones are. Redis itself does not tell which name it was sent. */
const test = base.extend<{ gateway: Gateway }>({
  gateway: async ({ box }, use) => {
    const [key, certificate] = [box.path('key.pem'), box.path('certificate.pem')];
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost,IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
    const redis = await box.redis();
    const names: unknown[] = [];
    const proxy = createServer({ key: readFileSync(key), cert: readFileSync(certificate) }, (near) => {
      names.push(near.servername);
      const far = connect(redis.port, '127.0.0.1').on('error', () => near.destroy());
      near.on('error', () => far.destroy());
      near.pipe(far).pipe(near);
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    const { port } = proxy.address() as AddressInfo;
    await use({ url: (host) => `rediss://:${encodeURIComponent(PASSWORD)}@${host}:${port}`, certificate, names });
    proxy.close();
    vi.unstubAllEnvs();
  },
});

describe.skipIf(noRedis || noOpenssl)('rediss://', () => {
  test.for([
    ['localhost', 'localhost'],
    ['127.0.0.1', false],
  ] as const)('to %s sends the server name %s on every connection', async ([host, name], { box, gateway }) => {
    vi.stubEnv('NODE_EXTRA_CA_CERTS', gateway.certificate);
    const worker = await box.worker(gateway.url(host));
    writeFileSync(box.path('m.yaml'), 'variables: { x: { lower: 2 } }\nminimize: x');
    const { code, out, err } = await box.alm('solve', 'm.yaml', '--json', '--redis', gateway.url(host)).ended;
    expect([code, err, JSON.parse(out).objective]).toEqual([0, '', expect.closeTo(2, 4)]);
    // The worker has two connections, and the client one.
    expect(gateway.names).toEqual([name, name, name]);
    expect(worker.warnings()).toEqual(["alm: taking jobs from the queue 'alm'"]);
  });

  test('refuses a certificate that is not trusted', async ({ gateway }) => {
    await expect(connectQueue({ redis: gateway.url('localhost') })).rejects.toThrow(
      /^cannot reach Redis at localhost:\d+: self.signed certificate/,
    );
  });
});
