/** The encoding that a byte-order mark states, or that the zero byte of a first character in ASCII gives away. */
export function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  return a === 0xef && b === 0xbb && c === 0xbf ? 'utf-8' : undefined;
}

/** The text of a file, with no byte-order mark and with lines that end in \n. */
export function toText(content: Uint8Array | string): string {
  const text = typeof content === 'string' ? content.replace(/^\ufeff/, '') : decode(content);
  // DOS tools end a file with Ctrl-Z.
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return whole.includes('\r') ? whole.replace(/\r\n?/g, '\n') : whole;
}

/** For the formats that are all numbers: the minus signs and blanks of typeset text, as ASCII. */
export const plainSigns = (text: string): string =>
  text.replace(/[−–‐‑\u00a0\u2009\u202f]/g, (sign) => (/\s/.test(sign) ? ' ' : '-'));

/** What to add to the message for a word that is no number. */
export const numberHint = (word: string): string => (/^[-+]?\d+,\d/.test(word) ? ": write decimals with '.'" : '');

function decode(bytes: Uint8Array): string {
  // What is not Unicode is most often from an older Windows editor.
  // Unless it is streaming, Node 20 decodes that as Latin-1, which lacks € and the typeset quotes and dashes.
  return unicode(bytes) ?? new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Whether {@link toText} has to guess the encoding. */
export const isGuessed = (content: Uint8Array | string): boolean =>
  typeof content !== 'string' && unicode(content) === undefined;

function unicode(bytes: Uint8Array): string | undefined {
  const encoding = markedEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
