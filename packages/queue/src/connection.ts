import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { AlmError, type OptionRule } from '@alm/core';
import type { Redis } from 'ioredis';
import { addRecovery, reconnectAfterSilence } from './recovery.js';
import { isRefusal, reasonOf } from './replies.js';
import { within } from './timeout.js';

/** Which queue, on which server. */
export interface QueueAddress {
  /** `redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE]`, or `rediss://…` for TLS. There is no default. */
  readonly redis: string;
  /** Clients and workers meet by this name. Default `alm`. */
  readonly queue?: string;
}

/** With a process's start, this stays within ten seconds. */
export const CONNECT_SECONDS = 5;
const RECONNECT_MILLISECONDS = 250;

/** Names go into Redis keys, and BullMQ refuses a colon. */
export const isName = (value: unknown): boolean => typeof value === 'string' && /^[\p{L}\p{N}_.-]{1,200}$/u.test(value);
export const NAME = 'a name of letters, digits, dots, hyphens and underscores';

export const ADDRESS_RULES: { redis: OptionRule<string>; queue: OptionRule<string> } = {
  // `readUrl` checks it, as a refusal from here would quote it.
  redis: { default: '', expects: 'a URL', accepts: () => true },
  queue: { default: 'alm', expects: NAME, accepts: isName },
};

/** A connection that is made anew for as long as it takes, while its commands wait. */
export interface Connection {
  readonly redis: Redis;
  /** Host and port: all of the URL that a message may show. */
  readonly where: string;
  /** An error's message, without the password. */
  readonly describe: (error: Error) => string;
  /** A sentence that names the server and quotes its error reply. */
  readonly describeRefusal: (error: Error) => string;
  /** Why Redis does not let the connection be made anew, while that is so. */
  readonly handshakeRefusal: () => Error | undefined;
}

/**
 * `toleratedSeconds` is how long the caller can do without Redis. A server that is silent for half of that is left, so
 * that the other half remains for reaching its successor, but never sooner than a new connection would be given up.
 */
export async function connect(url: string, toleratedSeconds: number): Promise<Connection> {
  const { where, ...address } = readUrl(url);
  // Loading ioredis opens standard error, which merely importing this package must not.
  const { default: Client } = await import('ioredis');
  const describe = ({ message, code = '' }: NodeJS.ErrnoException): string => {
    const reason = reasonOf(message) || code;
    // A server's refusal may quote what it was sent.
    return address.password ? reason.replaceAll(address.password, '***') : reason;
  };
  const describeRefusal = (error: Error): string =>
    `Redis at ${where} refuses commands (${describe(error).replace(/\.$/, '')})`;
  const redis = new Client({
    ...address,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    // A server that does not answer must not keep the process alive.
    disconnectTimeout: 100,
  });
  addRecovery(redis);
  let refusal: Error | undefined;
  redis
    .on('error', (error) => (refusal = isRefusal(error) ? error : undefined))
    .on('ready', () => (refusal = undefined));
  try {
    await new Promise((resolve, reject) => {
      // This listener stays, as an error that nobody hears is printed.
      redis.on('error', reject);
      within(CONNECT_SECONDS, redis.connect(), () => `no answer in ${CONNECT_SECONDS} s`).then(resolve, reject);
    });
    // A worker makes its second connection from these options. BullMQ tries a lazy one only once, and if that fails the
    // worker never takes a job. For any other it waits.
    redis.options.lazyConnect = false;
    reconnectAfterSilence(redis, Math.max(toleratedSeconds / 2, CONNECT_SECONDS));
    return { redis, where, describe, describeRefusal, handshakeRefusal: () => refusal };
  } catch (error) {
    redis.disconnect();
    // eslint-disable-next-line preserve-caught-error -- an error of AUTH holds the password among its arguments
    throw new Error(`cannot reach Redis at ${where}: ${describe(error as Error)}`);
  }
}

/** The URL taken apart. No refusal quotes it, since it may hold a password anywhere. */
function readUrl(text: string): {
  where: string;
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  tls?: ConnectionOptions;
} {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  const [username, password] = [url?.username, url?.password].map(unescaped);
  const tidy = url && /^\/?\d*$/.test(url.pathname + url.search + url.hash) && username !== null && password !== null;
  if (!tidy || !/^rediss?:$/.test(url.protocol) || !url.hostname) {
    const reason =
      'must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE] or rediss://…, with the password percent-encoded';
    throw new AlmError('invalid-option', reason, { path: 'redis' });
  }
  const port = Number(url.port || 6379);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // Node sends a server name only if given one. RFC 6066 allows neither an address nor a final dot in it.
  const servername = isIP(host) ? undefined : host.replace(/\.$/, '');
  return {
    where: `${url.hostname}:${port}`,
    host,
    port,
    db: Number(url.pathname.slice(1)),
    username,
    password,
    tls: url.protocol === 'rediss:' ? { servername } : undefined,
  };
}

/** Null if a percent sign is stray. */
function unescaped(part?: string): string | undefined | null {
  try {
    return part ? decodeURIComponent(part) : undefined;
  } catch {
    return null;
  }
}
