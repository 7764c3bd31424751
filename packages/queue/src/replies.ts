// What Redis's error replies mean. They are known by their text, since Redis 6.2 puts a script's code mid-message.

/** An error reply of Redis, as ioredis throws it. */
export type Refusal = Error & { name: 'ReplyError' };

/** Redis answered with an error: it is full, a replica, busy or loading, say, or the user lacks a right. */
export const isRefusal = (error: unknown): error is Refusal => error instanceof Error && error.name === 'ReplyError';

/** The user lacks the right to a command or a key. Within a script this has no code, and 7.2 words it anew. */
export const isDenial = (error: unknown): boolean =>
  isRefusal(error) && /\bNOPERM\b|The user executing the script|ACL failure in script/.test(error.message);

/**
 * The server is not the primary, or may not be for long, so its address may lead elsewhere by now. `UNBLOCKED` ends a
 * blocking command when its server is demoted, and `NOREPLICAS` comes from a primary that its replicas have left.
 */
export const suggestsFailover = (error: Error): boolean =>
  /\b(READONLY|MASTERDOWN|UNBLOCKED|NOREPLICAS)\b/.test(error.message);

/** The reply, without the script and line at which it arose, or the arguments, which may hold part of a password. */
export const reasonOf = (message: string): string =>
  message
    .replace(/^ERR Error running script .*@user_script: ?\d+: -?| script: \w+, on @user_script:\d+\.$/, '')
    .replace(/, with args beginning with:.*/s, '')
    .trim();
