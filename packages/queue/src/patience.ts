import type { Connection } from './connection.js';
import { isDenial, isRefusal } from './replies.js';
import { retry, type Ask } from './retry.js';
import { missingRights, type Rights } from './rights.js';
import { within } from './timeout.js';

/**
 * How a client asks: it waits so many seconds for Redis to answer or to stop refusing, and then throws the reason. A
 * missing right does not pass by itself, so that is thrown at once. No error of ioredis's gets out, since one may hold
 * the password among its command's arguments.
 */
export function askPatiently(connection: Connection, rights: Rights[], seconds: number, signal?: AbortSignal): Ask {
  return async (send) => {
    let refusal: Error | undefined;
    const complaint = (): string => {
      const reason = connection.handshakeRefusal() ?? refusal;
      if (reason) return connection.describeRefusal(reason);
      return `cannot reach Redis at ${connection.where}: no answer in ${seconds} s`;
    };
    const onError = async (error: unknown): Promise<void> => {
      // ioredis aborts the rest of a pipeline when the connection closes in the middle of its answers.
      if (error instanceof Error && error.name === 'AbortError') return;
      if (!isRefusal(error)) throw error;
      refusal = error;
      if (isDenial(error)) throw new Error((await missingRights(connection, rights)) ?? complaint());
    };
    const retries = new AbortController();
    const socket = connection.redis.stream;
    const { bytesRead } = socket;
    const giveUp = (): string => {
      // The commands of later runs would keep a silent connection from ever timing out.
      if (socket.bytesRead === bytesRead && socket.writableLength === 0) socket.destroy();
      return complaint();
    };
    try {
      return await within(seconds, retry(send, onError, retries.signal), giveUp, signal);
    } finally {
      retries.abort();
    }
  };
}
