import { AlmError } from '@alm/core';
import { toText } from './bytes/text.js';

/**
 * AMPL's `.nl`, a model in YAML or JSON, sparse SDPA, the Conic Benchmark Format, MPS (with QPS), or CPLEX's LP. Later
 * releases may add to these.
 */
export type Format = 'nl' | 'model' | 'sdpa' | 'cbf' | 'mps' | 'lp';

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
  [/\.nl$/, 'nl'],
  [/\.(ya?ml|json)$/, 'model'],
  [/\.(dat-s|sdpa)$/, 'sdpa'],
  [/\.cbf$/, 'cbf'],
  [/\.(mps|qps)$/, 'mps'],
  [/\.lp$/, 'lp'],
];

/** How much of a file is looked at when its name does not tell. It leaves room for long comments. */
const HEAD = 65_536;

const LP_KEYWORD = /^[ \t]*((min|max)\w*[ \t]*$|(subject to|such that|s\.?t|bounds?|end)\b)/im;

/** By the extension alone. */
export function formatByName(file = ''): Format | undefined {
  const name = file.toLowerCase().replace(/\.gz$/, '');
  return EXTENSIONS.find(([pattern]) => pattern.test(name))?.[1];
}

/** By the first line that is no comment. */
export function formatByText(content: Uint8Array | string): Format | undefined {
  const head = toText(content.slice(0, HEAD));
  const lines = head.split('\n');
  const first = lines.map((line) => line.trim()).find((line) => /^(?![#*]|"(?![^"]*"\s*:))./.test(line)) ?? '';
  if (/^[gb]\d*(\s+[-\d]|\s*#|$)/.test(first)) return 'nl';
  // A table's header may begin with such words too, so a second sign is asked for.
  if (/^(NAME|ROWS|OBJSENSE?|OBJNAME)(?!\S|\s*:)/i.test(first) && /^ROWS[ \t]*$/im.test(head)) return 'mps';
  if (/^(min|max)(imi[sz]e|imum)?(?!\S|\s*:)/i.test(first) && LP_KEYWORD.test(head)) return 'lp';
  if (first.startsWith('\\')) return 'lp';
  if (/^VER\b/.test(first)) return 'cbf';
  if (/^\+?\d+(\s|=|$)/.test(first)) return 'sdpa';
  return /^(\{|---|%YAML|["']?\w+["']?\s*:)/.test(first) ? 'model' : undefined;
}

/** By the extension, or else by the text. */
export function detectFormat(content: Uint8Array | string, file?: string): Format {
  const format = formatByName(file) ?? formatByText(content);
  if (format) return format;
  const reason = 'the format is none of AMPL .nl, a model in .yaml or .json, SDPA .dat-s, .cbf, .mps, .qps and .lp';
  throw new AlmError('invalid-file', reason, { file });
}
