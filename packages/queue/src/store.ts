import { createHash, randomUUID } from 'node:crypto';
import type { Progress } from '@alm/core';
import type { Job, Outcome, ProblemSource } from '@alm/parallel';
import type { Redis } from 'ioredis';
import { decode, encode } from './codec.js';
import type { Ask } from './retry.js';

// BullMQ hands out jobs at least once, and carries only tickets. The batch is one hash, written and deleted as a whole:
//   head       its token, digest, count and timeout
//   source:K   each distinct problem
//   job:I      job I, with K in place of its problem
//   ended:I    job I has an outcome; only the first to set this adds one
//   outcome:N  the Nth outcome to arrive, from 1 up to `arrived`
// Beside it is a hash of the running jobs' progress.

/** A batch expires this long after it was last read or got an outcome. */
const KEEP_SECONDS = 7 * 24 * 3600;
/** Fields in one command: few enough for Lua's stack, and for Redis to serve others in between. */
const FIELDS = 500;

export interface Head {
  /** Tells this batch from an earlier one with its id, whose jobs may still be about. */
  readonly token: string;
  readonly digest: string;
  readonly count: number;
  readonly timeout?: number;
}

/** What BullMQ carries. */
export interface Ticket {
  readonly batch: string;
  readonly token: string;
  readonly index: number;
}

/** KEYS: the draft, the batch. ARGV: its count of fields, seconds to keep. Returns the head that stands. */
const PUBLISH = `
if redis.call('HLEN', KEYS[1]) == tonumber(ARGV[1]) and redis.call('RENAMENX', KEYS[1], KEYS[2]) == 1 then
  redis.call('EXPIRE', KEYS[2], ARGV[2])
end
redis.call('DEL', KEYS[1])
return redis.call('HGET', KEYS[2], 'head')`;

/** KEYS: the batch, its progress. ARGV: token, index, value, seconds to keep. Returns 0 if the job is not wanted. */
const IF_WANTED = `
if redis.call('HGET', KEYS[1], 'token') ~= ARGV[1] or redis.call('HEXISTS', KEYS[1], 'ended:' .. ARGV[2]) == 1 then
  return 0
end`;
const REPORT = `${IF_WANTED}
redis.call('HSET', KEYS[2], ARGV[2], ARGV[3])
redis.call('EXPIRE', KEYS[2], ARGV[4])
return 1`;
/** One write counts the outcome and stores it, so that a script which is refused halfway leaves no gap in the count. */
const FINISH = `${IF_WANTED}
local arrived = (redis.call('HGET', KEYS[1], 'arrived') or 0) + 1
redis.call('HSET', KEYS[1], 'arrived', arrived, 'ended:' .. ARGV[2], 1, 'outcome:' .. arrived, ARGV[3])
redis.call('HDEL', KEYS[2], ARGV[2])
redis.call('EXPIRE', KEYS[1], ARGV[4])
return 1`;

export const batchKey = (queue: string, batch: string): string => `alm:${queue}:batch:${batch}`;

/** One batch in Redis. Every command may be sent twice, as after a lost connection or a refusal, with the same effect. */
export class Store {
  private readonly key: string;
  private readonly progressKey: string;

  constructor(
    private readonly redis: Redis,
    queue: string,
    batch: string,
    private readonly ask: Ask = (send) => send(),
  ) {
    this.key = batchKey(queue, batch);
    this.progressKey = `${this.key}:progress`;
  }

  /** Stores the jobs, unless the batch is there already. Returns its head, and whether it has just these jobs. */
  async create(jobs: readonly Job[], timeout?: number): Promise<{ head?: Head; same: boolean }> {
    const fields = toFields(jobs);
    const hash = fields.reduce((sum, [, value]) => sum.update(value).update('\n'), createHash('sha256'));
    const own: Head = { token: randomUUID(), digest: hash.digest('hex'), count: jobs.length, timeout };
    const head = (await this.head()) ?? (await this.publish(own, fields));
    return { head, same: head?.digest === own.digest };
  }

  /** Writes a draft and renames it. Returns the head that stands, which is another's if that came first. */
  private async publish(head: Head, jobFields: readonly [string, string][]): Promise<Head | undefined> {
    const fields: [string, string][] = [...jobFields, ['head', encode(head)], ['token', head.token]];
    const draft = `${this.key}:draft:${head.token}`;
    try {
      for (const part of chunks(fields)) {
        await this.ask(() =>
          Promise.all([this.redis.hset(draft, new Map(part)), this.redis.expire(draft, KEEP_SECONDS)]),
        );
      }
      const text = await this.ask(() => this.redis.eval(PUBLISH, 2, draft, this.key, fields.length, KEEP_SECONDS));
      return text ? decode<Head>(text as string) : undefined;
    } catch (error) {
      // The draft may be what has filled Redis. If this fails too, it is left to expire.
      this.redis.del(draft).catch(() => {});
      throw error;
    }
  }

  /** Puts off the batch's expiry. */
  async keep(): Promise<void> {
    await this.ask(() => this.redis.expire(this.key, KEEP_SECONDS));
  }

  async head(): Promise<Head | undefined> {
    const text = await this.ask(() => this.redis.hget(this.key, 'head'));
    return text ? decode<Head>(text) : undefined;
  }

  /** The jobs that have no outcome yet, some at a time. */
  async *unfinished({ count }: Head): AsyncGenerator<number[]> {
    await this.keep();
    for (const indices of chunks(Array.from({ length: count }, (_, i) => i))) {
      const ended = await this.ask(() => this.redis.hmget(this.key, ...indices.map((i) => `ended:${i}`)));
      yield indices.filter((_, k) => !ended[k]);
    }
  }

  /** Some of the outcomes that arrived after the first `from`, or nothing if the batch is gone. */
  async outcomes({ token }: Head, from: number, most: number): Promise<Outcome[] | undefined> {
    const names = Array.from({ length: most }, (_, k) => `outcome:${from + k + 1}`);
    const [current, ...texts] = await this.ask(() => this.redis.hmget(this.key, 'token', ...names));
    return current === token ? texts.filter((text) => text !== null).map(decode<Outcome>) : undefined;
  }

  async progress(): Promise<(Progress & { index: number })[]> {
    return (await this.ask(() => this.redis.hvals(this.progressKey))).map(decode<Progress & { index: number }>);
  }

  async discard(): Promise<void> {
    await this.ask(() => this.redis.del(this.key, this.progressKey));
  }

  /** The ticket's job, still encoded, unless it has ended or its batch is gone. */
  async job({ token, index }: Ticket): Promise<{ head: string; job: string } | undefined> {
    const fields = ['token', 'head', `job:${index}`, `ended:${index}`];
    const [current, head, job, ended] = await this.ask(() => this.redis.hmget(this.key, ...fields));
    return current === token && head && job && !ended ? { head, job } : undefined;
  }

  source(number: number): Promise<string | null> {
    return this.ask(() => this.redis.hget(this.key, `source:${number}`));
  }

  /** Notes a job's progress, and returns whether it is still wanted. */
  report(ticket: Ticket, progress: Progress): Promise<boolean> {
    return this.write(REPORT, ticket, progress);
  }

  /** Adds a job's outcome, unless it has one. */
  finish(ticket: Ticket, outcome: Outcome): Promise<boolean> {
    return this.write(FINISH, ticket, outcome);
  }

  private async write(script: string, { token, index }: Ticket, value: object): Promise<boolean> {
    const text = encode({ ...value, index });
    const keys = [this.key, this.progressKey];
    return (await this.ask(() => this.redis.eval(script, 2, ...keys, token, index, text, KEEP_SECONDS))) === 1;
  }
}

function toFields(jobs: readonly Job[]): [string, string][] {
  const fields: [string, string][] = [];
  const byObject = new Map<ProblemSource, number>();
  const byText = new Map<string, number>();
  for (const [index, { problem, ...rest }] of jobs.entries()) {
    if (!byObject.has(problem)) {
      const text = encode(problem);
      if (!byText.has(text)) {
        fields.push([`source:${byText.size}`, text]);
        byText.set(text, byText.size);
      }
      byObject.set(problem, byText.get(text) as number);
    }
    fields.push([`job:${index}`, encode({ ...rest, source: byObject.get(problem) })]);
  }
  return fields;
}

function* chunks<Entry>(entries: readonly Entry[]): Generator<Entry[]> {
  for (let from = 0; from < entries.length; from += FIELDS) yield entries.slice(from, from + FIELDS);
}
