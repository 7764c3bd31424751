import type { Connection } from './connection.js';
import { isDenial } from './replies.js';
import type { Ask } from './retry.js';
import { batchKey } from './store.js';

// A script that meets a command which its user may not run stops halfway, and its writes so far stay: a ticket may be
// stored and never queued. Before Redis 7.2 the error does not even name the command. So rights are checked beforehand.

/** Commands that are run on some keys. */
export interface Rights {
  /** The keys, as a pattern of an ACL. */
  readonly keys: string;
  /** One of them. */
  readonly key: string;
  /** `NAME/N` takes N arguments after its key. */
  readonly commands: string;
}

/** What a client runs to store a batch, and BullMQ's script to add its tickets. */
export const clientRights = (queue: string, batch: string): Rights[] => [
  onBatch(queue, batch, 'DEL/0 EXPIRE/1 HGET/1 HLEN/0 HMGET/1 HSET/2 RENAMENX/1'),
  onTickets(queue, 'EVALSHA/0 EXISTS/0 HGET/1 HMGET/1 HMSET/2 INCR/0 LPUSH/1 XADD/3 ZADD/2'),
];

/** What a worker runs on any batch, and BullMQ's scripts to take, renew, complete, retry and recover a ticket. */
export const workerRights = (queue: string): Rights[] => [
  onBatch(queue, 'any', 'EXPIRE/1 HDEL/1 HEXISTS/1 HGET/1 HMGET/1 HSET/2'),
  onTickets(
    queue,
    `BZPOPMIN/1 DEL/0 EVALSHA/0 EXISTS/0 GET/0 HGET/1 HGETALL/0 HINCRBY/2 HMGET/1 HMSET/2 HSET/2 LLEN/0 LPUSH/1
    LRANGE/2 LREM/2 RPOPLPUSH/1 RPUSH/1 SADD/1 SCARD/0 SET/1 SMEMBERS/0 SREM/1 XADD/3 XTRIM/2 ZADD/2 ZCARD/0
    ZPOPMIN/0 ZRANGE/2 ZRANGEBYSCORE/2 ZREM/1 ZREVRANGEBYSCORE/2`,
  ),
];

function onBatch(queue: string, batch: string, commands: string): Rights {
  return { keys: `alm:${queue}:*`, key: batchKey(queue, batch), commands };
}

function onTickets(queue: string, commands: string): Rights {
  return { keys: `bull:${queue}:*`, key: `bull:${queue}:wait`, commands };
}

/** ARGV: calls, each a JSON array. Runs none, and returns the names of those that are denied. Redis 6.2 cannot tell. */
const DENIED = `
local denied = {}
if not redis.acl_check_cmd then return denied end
for _, text in ipairs(ARGV) do
  local call = cjson.decode(text)
  if not redis.acl_check_cmd(unpack(call)) then table.insert(denied, call[1]) end
end
return denied`;

/** A sentence that names the rights which the user lacks. Nothing if it has them all, or if Redis cannot tell now. */
export async function missingRights(connection: Connection, needed: readonly Rights[]): Promise<string | undefined> {
  const missing: string[] = [];
  try {
    for (const { keys, key, commands } of needed) {
      const calls = commands.split(/\s+/).map((command) => JSON.stringify(sampleCall(command, key)));
      const denied = (await connection.redis.eval(DENIED, 0, ...calls)) as string[];
      if (denied.length > 0) missing.push(`${denied.join(', ')} on the keys ${keys}`);
    }
  } catch (error) {
    if (isDenial(error)) missing.push('EVAL');
  }
  if (missing.length === 0) return undefined;
  return `Redis at ${connection.where} does not let this user run ${missing.join(', nor ')}`;
}

/** Throws if the user lacks a right. */
export async function checkRights(connection: Connection, needed: readonly Rights[], ask: Ask): Promise<void> {
  const missing = await ask(() => missingRights(connection, needed));
  if (missing) throw new Error(missing);
}

/** The key serves for every argument, as some commands take two keys. */
function sampleCall(command: string, key: string): string[] {
  const [name, count] = command.split('/');
  return name === 'EVALSHA' ? [name, 'digest', '1', key] : [name, key, ...Array<string>(Number(count)).fill(key)];
}
