// What a file is, by its name or its first line, and which model it belongs to.
import { formatByText, type Format } from '@alm/formats';
import { withoutGz } from './decode.js';

export const EXTENSIONS: Record<Format, string> = {
  model: 'yaml',
  nl: 'nl',
  sdpa: 'dat-s',
  cbf: 'cbf',
  mps: 'mps',
  lp: 'lp',
};

const extensionOf = (name: string): string => /\.([^.]*)$/.exec(withoutGz(name))?.[1].toLowerCase() ?? '';

/** Spreadsheets count, since the reader of tables says how to save them. */
export function isTable(name: string, content: string | Uint8Array): boolean {
  const extension = extensionOf(name);
  if (/^(csv|tsv|tab|xlsx?|ods)$/.test(extension)) return true;
  if (!/^(txt|dat)$/.test(extension)) return false;
  return !formatByText(content);
}

/** Whether it names the constraints or the variables of an `.nl` file. */
export const isNameFile = (name: string): boolean => /^(row|col)$/.test(extensionOf(name));

/** A dropped file has no folder, so paths that differ only in folder, case or compression mean the same file. */
export const baseName = (path: string): string => withoutGz(path.replace(/^.*[/\\]/, '')).toLowerCase();

export const stemOf = (name: string): string => baseName(name).replace(/\.[^.]*$/, '');

/** Whether a model's text has this file's name in it, outside its comments. */
export function mentions(model: string, name: string): boolean {
  const escaped = baseName(name).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(`(?<![\\w.-])${escaped}(?![\\w-])`, 'i').test(model.replace(/(?<!\S)#.*/g, ''));
}
