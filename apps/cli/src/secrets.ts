import { AlmError } from '@alm/core';

/** A URL with a user or a password, even one that lacks a slash; or one with a password in its query. */
const CREDENTIALS = /:\/\/[^/]*:.*@|(?:redis|valkey)s?:.*(?:@|[?&]pass)/is;

/**
 * Messages quote the word that is wrong, and output names its file. So a URL with a password is refused, without being
 * quoted, anywhere but as the value of `--redis` in a command that has that flag.
 */
export function refuseStraySecrets(words: readonly string[], takesRedis: boolean): void {
  const operandsOnly = words.indexOf('--');
  const at = words.findIndex((word, i) => {
    const isFlagged = word.startsWith('--redis=') || words[i - 1] === '--redis';
    return CREDENTIALS.test(word) && !(takesRedis && isFlagged && (operandsOnly < 0 || i < operandsOnly));
  });
  if (at < 0) return;
  const reason = `argument ${at + 1} is a URL with a password, which belongs after --redis, as in alm worker --redis URL`;
  throw new AlmError('invalid-option', reason);
}
