import { AlmError, type Result, type SolveOptions } from '@alm/core';
import { readResult, writeResult, type SavedResult } from '@alm/formats';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import { fileWriter, isSameFile, type FileKind } from '../files.js';
import type { Host } from '../host.js';
import { printable } from '../output.js';
import { readBytes } from '../problem.js';

export const SAVED_FLAGS: Flags = {
  output: { value: 'FILE', help: 'Save the result as JSON; Ctrl-C saves the best point so far' },
  'warm-start': { value: 'FILE', help: 'Start from a result that --output saved, or from JSON with "values"' },
};

const SAVED_RESULT: FileKind = {
  name: 'a saved result',
  recognises(content) {
    // The first test also takes one that is cut short, and the second one that was compressed or re-encoded.
    if (/^\s*\{\s*"format":\s*"alm-result"/.test(content.toString('latin1', 0, 100))) return true;
    try {
      return Boolean(readResult(content));
    } catch {
      return false;
    }
  },
};

/** The function that saves a result, if `--output` asks for that. */
export function resultSaver(given: Arguments, host: Host): ((result: Result) => void) | undefined {
  const output = given.text('output');
  if (output === undefined) return undefined;
  const [file, ...others] = given.operands;
  if (others.length > 0) throw flagError('output', 'holds the result of one file; --json prints those of many');
  const elsewhere = ['jobs', 'redis'].find((flag) => given.has(flag));
  if (elsewhere) throw flagError('output', `saves one solve in this process, and does not go with --${elsewhere}`);
  if (isSameFile(output, file, host)) throw flagError('output', `would overwrite the problem, ${file}`);
  const write = fileWriter(output, host, SAVED_RESULT);
  const isCheckpoint = given.all('warm-start').some((start) => isSameFile(output, start, host));
  return (result) => {
    if (isCheckpoint && hasBrokenDown(result)) keepCheckpoint(output, result, host);
    else write(writeResult(result));
  };
}

const hasBrokenDown = ({ status, x }: Result): boolean => status === 'evaluation-error' || !x.every(Number.isFinite);

/** A run that broke down does not replace the file that it began from. If it has a point to show, that goes beside it. */
function keepCheckpoint(output: string, result: Result, host: Host): void {
  const beside = result.iterations > 0 ? `${output.replace(/\.json$/i, '')}.failed.json` : undefined;
  if (beside) fileWriter(beside, host, SAVED_RESULT)(writeResult(result));
  const saved = beside ? `; its last point is in ${beside}` : '';
  host.err(`${printable(`alm: ${output}: warning: left as it was, since the run from it broke down${saved}`)}\n`);
}

export function warmStart(given: Arguments, host: Host): SolveOptions['warmStart'] {
  const file = given.text('warm-start');
  if (file === undefined) return undefined;
  const content = readBytes(file, host);
  const { x, values, multipliers = {} } = valuesAlone(content) ?? readResult(content, { file });
  if (x && !x.every(Number.isFinite))
    throw new AlmError('invalid-file', 'is not finite, so it is no start', { file, path: 'x' });
  // A run that broke down may have left multipliers that are not finite. Its point is still of use.
  const usable = Object.entries(multipliers).filter(([, value]) => [value].flat(Infinity as 2).every(Number.isFinite));
  return { x, values, multipliers: x || usable.length > 0 ? Object.fromEntries(usable) : undefined };
}

/** A start that somebody wrote, or a line of `--json`: it has `values`, and does not claim to be a saved result. */
function valuesAlone(content: Uint8Array): Partial<SavedResult> | undefined {
  try {
    const { format, x, values, multipliers } = JSON.parse(new TextDecoder().decode(content));
    if (format !== undefined || values === undefined) return undefined;
    return { x: Array.isArray(x) ? x : undefined, values, multipliers: multipliers ?? {} };
  } catch {
    // `readResult` says what is wrong with it.
    return undefined;
  }
}
