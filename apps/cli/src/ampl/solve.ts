import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { AlmError, type Problem } from '@alm/core';
import { writeSol, type ProblemFile } from '@alm/formats';
import manifest from '../../package.json' with { type: 'json' };
import { flagError, toNumber, type Arguments } from '../arguments.js';
import { EXIT } from '../command.js';
import type { Host } from '../host.js';
import { printable } from '../output.js';
import { problemReader } from '../problem.js';
import { summary } from '../solve/display.js';
import { solveFile } from '../solve/file.js';
import { solverOptions } from '../solve/options.js';
import { DEFAULT_FILE } from './ipopt.js';
import { readKeywords, type Keywords } from './keywords.js';
import { markingNumbers, showTimes } from './log.js';
import { lastSetting, readOptionFile, statedSettings, type Setting } from './settings.js';
import { solWriter } from './sol-file.js';

/** Ipopt's default level, and the first at which it prints a table. */
const TABLE_LEVEL = 5;
/** Both ask for a .sol. Older clients use the second. */
const WANTS_SOL = ['-AMPL', '-s'];

type Write = ReturnType<typeof solWriter>;

/** Whether these words are those with which AMPL's clients call a solver, and no command of ours. */
export const isAmplCall = (words: readonly string[]): boolean =>
  words.some((word) => WANTS_SOL.includes(word)) || /\.nl$/i.test(words[0]);

/** `alm STUB -AMPL key=value…`. The exit code is 0 if STUB.sol was written, since that holds the status. */
export async function solveStub(words: readonly string[], host: Host): Promise<number> {
  const isFlag = (word: string): boolean => /^--?[a-z]/i.test(word);
  const [stub, ...rest] = words.filter((word) => !isFlag(word));
  if (stub === undefined) throw new AlmError('invalid-option', 'name a problem: alm STUB -AMPL');
  const file = nlFile(stub, host);
  const stated = statedSettings(rest, host);
  const fromClient = words.some((word) => WANTS_SOL.includes(word));
  const writerFor = (settings: readonly Setting[]): Write | undefined => {
    const wanted = fromClient || toNumber(lastSetting(settings, 'wantsol')?.value ?? '0') % 2 === 1;
    return wanted ? solWriter(`${file.slice(0, -'.nl'.length)}.sol`, host) : undefined;
  };
  // Making the writer removes an older solution, so that is done as soon as a .sol is known to be wanted.
  let write = writerFor(stated);
  const optionFile = readOptionFile(stated, host);
  write ??= writerFor([...optionFile.settings, ...stated]);

  const flag = words.find((word) => isFlag(word) && !WANTS_SOL.includes(word));
  if (flag) throw new AlmError('invalid-option', `${flag} is for alm solve; a STUB takes key=value, as alm -= lists`);
  const keywords = readKeywords(optionFile, stated);
  try {
    return await run(file, write, keywords, markingNumbers(host));
  } catch (error) {
    if (!(fromClient && isCrossedBounds(error))) throw keywords.reword(error);
    // Ipopt ends in this way, which Pyomo reports as a solve without a solution. On another exit code it would raise.
    host.err(`alm: ${printable(error.message)}\n`);
    return EXIT.solved;
  }
}

function nlFile(stub: string, { directory }: Host): string {
  if (/\.nl$/i.test(stub)) return stub;
  const names = [`${stub}.nl`, `${stub}.NL`];
  return names.find((name) => existsSync(resolve(directory, name))) ?? names[0];
}

/** The reader gives this code to bounds that no value lies between, and the solver's own errors have a path. */
const isCrossedBounds = (error: unknown): error is AlmError =>
  error instanceof AlmError && error.code === 'invalid-problem' && error.place.path === undefined;

async function run(file: string, write: Write | undefined, keywords: Keywords, host: Host): Promise<number> {
  const { given, ignored, usesDefaultFile } = keywords;
  const level = given.count('print-level') ?? TABLE_LEVEL;
  const timing = given.count('timing') ?? 0;
  const factor = objectiveFactor(given);
  const options = { ...(await solverOptions(given, host)), maxInnerIterations: given.count('max-iter') };
  const warn = (warning: string): void => {
    if (level > 0) host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
  };
  if (given.has('version')) host.out(`alm ${manifest.version}\n`);
  if (usesDefaultFile && level >= TABLE_LEVEL) host.out(`Using the option file ${DEFAULT_FILE}\n`);
  if (ignored.length > 0) warn(`these options of Ipopt have no effect here: ${ignored.join(', ')}`);
  if (Math.abs(factor) !== 1) warn('only the sign of obj_scaling_factor has an effect here');

  const began = performance.now();
  const stated = problemReader(given, host, given.count('objno'))(file);
  const parsed: ProblemFile = factor < 0 ? { ...stated, build: () => reversed(stated.build()) } : stated;
  const read = performance.now();
  const { problem, result } = solveFile(file, parsed, options, host, { table: level >= TABLE_LEVEL });
  const solved = performance.now();
  write?.(writeSol(parsed, problem, result));
  const milliseconds = { read: read - began, solve: solved - read, write: performance.now() - solved };

  if (level >= TABLE_LEVEL) host.out(summary(result, problem.maximize));
  else if (level > 0) host.out(`alm: ${result.status}: ${printable(result.message)}\n`);
  result.warnings.forEach(warn);
  showTimes(timing, milliseconds, host);
  return write || result.status === 'optimal' ? EXIT.solved : EXIT.notSolved;
}

/** Ipopt multiplies the objective by this, so a negative one reverses its sense. */
function objectiveFactor(given: Arguments): number {
  const word = given.text('obj-scaling-factor') ?? '1';
  const factor = toNumber(word);
  if (Number.isFinite(factor) && factor !== 0) return factor;
  throw flagError('obj-scaling-factor', `must be a finite number other than 0, not '${word}'`);
}

/** The problem with the other sense. The signs of its multipliers, and its squares, belong to the old one. */
function reversed(problem: Problem): Problem {
  const multipliers = problem.multipliers?.map((value) => 0 - value);
  return { ...problem, maximize: !problem.maximize, multipliers, squares: undefined };
}
