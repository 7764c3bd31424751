import { AlmError, unknownName } from '@alm/core';
import { Arguments, type Flags } from '../arguments.js';
import { columns } from '../help.js';
import { PROBLEM_FLAGS } from '../problem.js';
import { SOLVER_FLAGS } from '../solve/options.js';
import { DEFAULT_FILE, IGNORED } from './ipopt.js';
import type { OptionFile, Setting } from './settings.js';

const FLAGS: Flags = {
  box: PROBLEM_FLAGS.box,
  relax: PROBLEM_FLAGS.relax,
  ...SOLVER_FLAGS,
  'max-iter': { value: 'COUNT', help: "The most inner steps, which are the counterpart of Ipopt's iterations" },
  'print-level': { value: 'LEVEL', help: '0 is silent, 1 to 4 give one line, and 5 (default) or more a table' },
  'option-file-name': {
    value: 'FILE',
    help: `Read more options, a key and a value on each line (default ${DEFAULT_FILE})`,
  },
  'obj-scaling-factor': { value: 'NUMBER', help: 'A negative one swaps minimising and maximising' },
  objno: { value: 'NUMBER', help: 'The objective to use: 1 (default) is the first, and 0 is none' },
  timing: { value: 'SUM', help: 'Print the times taken: 1 to standard output, 2 to standard error, 3 to both' },
  version: { help: 'Print the version before solving. The word may stand alone' },
  wantsol: { value: 'SUM', help: 'Without -AMPL, an odd number writes the .sol' },
};

/** Ipopt's names for flags that have another here. */
const ALIASES: Readonly<Record<string, string>> = {
  tol: 'tolerance',
  max_cpu_time: 'time-limit',
  max_wall_time: 'time-limit',
  outlev: 'print-level',
};

const keywordOf = (flag: string): string => flag.replaceAll('-', '_');

/** What `alm -=` prints. */
export const keywordHelp = (): string =>
  columns([
    ...Object.entries(FLAGS).map(([flag, { value = '0|1', help }]) => [`${keywordOf(flag)}=${value}`, help] as const),
    ...Object.entries(ALIASES).map(([alias, flag]) => [alias, `The same as ${keywordOf(flag)}`] as const),
  ]);

export interface Keywords {
  /** The keywords as the flags that they stand for. */
  readonly given: Arguments;
  /** Options of Ipopt that mean nothing here. */
  readonly ignored: readonly string[];
  /** Whether Ipopt's own option file was read. */
  readonly usesDefaultFile: boolean;
  /** An error about a flag, as one about the keyword that the user wrote. */
  reword(error: unknown): unknown;
}

/** Interprets the option file and the stated settings, of which the later wins. */
export function readKeywords(optionFile: OptionFile, stated: readonly Setting[]): Keywords {
  const flags: string[] = [];
  const ignored = new Set(optionFile.unused);
  const sources = new Map<string, Setting>();
  for (const setting of [...optionFile.settings, ...stated]) {
    const { key, value, place } = setting;
    const flag = Object.hasOwn(ALIASES, key) ? ALIASES[key] : key.replaceAll('_', '-');
    const refuse = (reason: string): AlmError => new AlmError('invalid-option', reason, { ...place, path: key });
    if (!Object.hasOwn(FLAGS, flag)) {
      const known = [...Object.keys(ALIASES), ...Object.keys(FLAGS).map(keywordOf), ...IGNORED];
      if (!IGNORED.includes(key)) throw unknownName('option', key, known, place);
      ignored.add(key);
      continue;
    }
    // An empty name asks for no option file.
    if (key === 'option_file_name' && value === '') continue;
    if (!value) throw refuse(`needs a value: ${key}=${FLAGS[flag].value ?? '1'}`);
    sources.set(`--${flag}`, setting);
    if (FLAGS[flag].value) flags.push(`--${flag}=${value}`);
    else if (/^(1|yes|true)$/i.test(value)) flags.push(`--${flag}`);
    else if (/^(0|no|false)$/i.test(value)) flags.splice(0, Infinity, ...flags.filter((word) => word !== `--${flag}`));
    else throw refuse(`must be 0 or 1, not '${value}'`);
  }
  return {
    given: new Arguments(flags, FLAGS),
    ignored: [...ignored],
    usesDefaultFile: optionFile.isDefault,
    reword(error) {
      const source = error instanceof AlmError && sources.get(error.place.path ?? '');
      return source ? new AlmError(error.code, error.reason, { ...source.place, path: source.key }) : error;
    },
  };
}
