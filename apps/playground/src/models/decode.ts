/** The editor and a link take a file of up to this many bytes. */
const LONGEST_TEXT = 200_000;

const isGzip = ([a, b]: Uint8Array): boolean => a === 0x1f && b === 0x8b;

/** The text of a file, in the encodings that the command reads, unless the file is binary or long. */
export function shortText(bytes: Uint8Array): string | undefined {
  if (bytes.length > LONGEST_TEXT || isGzip(bytes)) return undefined;
  const text = decode(bytes);
  return text.includes('\0') ? undefined : text.replace(/\r\n?/g, '\n');
}

function decode(bytes: Uint8Array): string {
  // UTF-16 shows by its byte-order mark, or by the zero byte of a first character in ASCII.
  const [a, b] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The file's name and text if it is short text, once unpacked, and otherwise its name and bytes as they are. */
export async function readFile(file: File): Promise<{ name: string; content: string | Uint8Array }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = shortText((isGzip(bytes) && (await gunzipShort(file))) || bytes);
  return text === undefined ? { name: file.name, content: bytes } : { name: withoutGz(file.name), content: text };
}

export const withoutGz = (name: string): string => name.replace(/\.gz$/i, '');

/** Gives up on a long file, and on a damaged one, whose fault the solver's reader will name. */
async function gunzipShort(file: File): Promise<Uint8Array | undefined> {
  const plain = new Uint8Array(LONGEST_TEXT);
  let length = 0;
  try {
    const reader = file.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (length + next.value.length > LONGEST_TEXT) return void (await reader.cancel());
      plain.set(next.value, length);
      length += next.value.length;
    }
    return plain.subarray(0, length);
  } catch {
    return undefined;
  }
}
