import { readableText } from '@alm/formats';

/** The editor and a link take a file of up to this many bytes. */
const LONGEST_TEXT = 200_000;

/** The text of a file, unpacked and decoded as the command would, unless the file is binary, damaged or long. */
export function shortText(bytes: Uint8Array): string | undefined {
  return bytes.length === 0 ? '' : readableText(bytes, LONGEST_TEXT)?.replace(/\r\n?/g, '\n');
}

/** The file's name and text if it is short text, and otherwise its name and bytes as they are. */
export async function readFile(file: File): Promise<{ name: string; content: string | Uint8Array }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = shortText(bytes);
  return text === undefined ? { name: file.name, content: bytes } : { name: withoutGz(file.name), content: text };
}

export const withoutGz = (name: string): string => name.replace(/\.gz$/i, '');
