import { AlmError, defineMultiplier, type Certificate, type Residuals, type Result, type Status } from '@alm/core';
import { toText } from '../bytes/text.js';
import { unpack } from '../bytes/unpack.js';
import { flag, list, mustBe, named, number, optional, record, text, type Fields } from './fields.js';
import { conflict, factors, labels, runaway, sensitivities } from './parts.js';

const FORMAT = 'alm-result';
/** It rises only when a field changes its meaning or goes. Every earlier version must still be read. */
const VERSION = 1;

/** What is kept of a result: all but its history and findings. It serves as a `warmStart`. */
export type SavedResult = Omit<Result, 'history' | 'findings'>;

// prettier-ignore
const STATUSES: Readonly<Record<Status, 1>> = {
  optimal: 1, infeasible: 1, unbounded: 1, stalled: 1, 'iteration-limit': 1, 'time-limit': 1, aborted: 1,
  'evaluation-error': 1,
};

/** The fields, in the order in which they are written. */
const fields = (): Fields<SavedResult> => ({
  status(value, path) {
    if (Object.hasOwn(STATUSES, text(value, path))) return value as Status;
    throw mustBe(`one of ${Object.keys(STATUSES).join(', ')}`, value, path);
  },
  message: text,
  objective: number,
  residuals: record<Residuals>({ violation: number, stationarity: number, complementarity: number }),
  bound: optional(number),
  gap: optional(number),
  certified: optional(flag),
  iterations: number,
  innerIterations: number,
  seconds: number,
  phi: list(text),
  inner: optional(text),
  rewrites: optional(list(text)),
  warnings: list(text),
  x: list(number),
  values: named,
  multipliers: named,
  factors: optional(factors),
  constraintValues: optional(named),
  boundMultipliers: optional(named),
  defined: optional(named),
  standardErrors: optional(named),
  sensitivities: optional(sensitivities),
  conflict: optional(conflict),
  runaway: optional(runaway),
  labels: optional(labels),
  certificate: optional(record<Certificate>({ multipliers: optional(named), direction: optional(list(number)) })),
});

/** A result as JSON that states its format and version, one field to a line. No number loses a digit. */
export function writeResult(result: SavedResult): string {
  const plain = (_key: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  const lines = (Object.keys(fields()) as (keyof SavedResult)[])
    .filter((key) => result[key] !== undefined)
    .map((key) => `  "${key}": ${JSON.stringify(result[key], plain)}`);
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n${lines.join(',\n')}\n}\n`;
}

/** Reads what {@link writeResult} of this or an earlier release wrote. `file` is the name that messages give. */
export function readResult(
  content: Uint8Array | ArrayBuffer | string,
  { file }: { readonly file?: string } = {},
): SavedResult {
  const json = toText(unpack(content, undefined, file));
  const data = parse(json, file) as { format?: unknown; version?: unknown } | null;
  if (data?.format !== FORMAT) {
    const reason = `this is not a saved result, which has "format": "${FORMAT}"`;
    throw new AlmError('invalid-file', reason, { file });
  }
  try {
    const version = number(data.version, 'version');
    if (version === VERSION) return withLargeMultipliers(record(fields())(data, ''));
    const reason = `this release reads version ${VERSION} of saved results, not ${version}`;
    throw new AlmError('unsupported', reason, { path: 'version' });
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const { path = '' } = error.place;
    const at = json.search(new RegExp(`"${path.split(/[.[]/)[0]}"\\s*:`));
    throw new AlmError(error.code, error.reason, { file, path, line: at < 0 ? undefined : lineAt(json, at) });
  }
}

/** Matrices of multipliers too large for JSON are written only as factors, and come back to be formed when read. */
function withLargeMultipliers(result: SavedResult): SavedResult {
  const { multipliers, certificate, factors } = result;
  for (const [named, given] of [
    [multipliers, factors?.multipliers],
    [certificate?.multipliers, factors?.certificate],
  ] as const) {
    for (const [name, factor] of Object.entries(given ?? {}))
      if (named && !Object.hasOwn(named, name)) defineMultiplier(named, name, factor);
  }
  return result;
}

function parse(json: string, file?: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const end = json.trimEnd().length;
    // Engines word this differently, and not all of them give a position.
    const position =
      /position (\d+)/.exec(String(error))?.[1] ?? (/end of/i.test(String(error)) ? end : strayWord(json));
    const at = Math.min(Number(position), end);
    const reason = at === end ? 'the saved result ends too early; is it cut short?' : 'a saved result must be JSON';
    throw new AlmError('syntax', reason, { file, line: Number.isNaN(at) ? undefined : lineAt(json, at) });
  }
}

/** Where the first thing stands that is no word of JSON, such as a bare NaN or a comment. */
function strayWord(json: string): number | undefined {
  const words = /"[^"\\]*(?:\\.[^"\\]*)*"?|\d[\d.eE+-]*|true|false|null|([^\s{}[\],:-])/g;
  for (const { 1: stray, index } of json.matchAll(words)) if (stray) return index;
  return undefined;
}

const lineAt = (json: string, offset: number): number => json.slice(0, offset).split('\n').length;
