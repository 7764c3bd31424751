import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { home } from './home.js';
import { choose, UsageError, type Settings, type Suite } from './suite.js';
import { SUITES } from './suites/index.js';

export interface Arguments {
  readonly help: boolean;
  readonly suites: readonly Suite[];
  readonly out: string;
  readonly timeLimit?: number;
  readonly settings: Omit<Settings, 'scratch' | 'progress' | 'timeLimit'>;
}

export const usage = (): string => `Usage: npm run bench -- [SUITE…] [FLAGS]

Without a name, every suite that needs no folder runs; with only --folder, problems does.

${SUITES.map(({ name, summary }) => `  ${name.padEnd(22)}${summary}`).join('\n')}

  --folder PATH         Problem files, with an optional reference.csv
  --prefix A,B          Only the problems whose names begin so
  --sizes M,N           Sizes of the generated problems, or orders of the matrices
  --only A,B            Only these solvers; in phi and rules, these rows; in kernels, dense or sparse
  --time-limit SECONDS  For each solve (30; in linear and quadratic 5, in max-cut 300)
  --repeat-for SECONDS  How long a quick measurement is repeated (0.5)
  --out PATH            Where tables and profiles go (apps/bench/results)`;

export function readArguments(args: string[]): Arguments {
  const { values, positionals } = split(args);
  // npm runs scripts from the root; paths are meant from where the user stands.
  const path = (given: string): string => resolve(process.env.INIT_CWD ?? '', given);
  const folder = values.folder === undefined ? undefined : path(values.folder);
  const unnamed = folder ? ['problems'] : SUITES.filter((suite) => !suite.needsFolder).map(({ name }) => name);
  const suites = choose('suite', SUITES, positionals.length > 0 ? positionals : unnamed);
  const lacking = folder ? undefined : suites.find((suite) => suite.needsFolder);
  if (lacking) throw new UsageError(`The suite ${lacking.name} needs --folder.`);
  const limit = values['time-limit'];
  const isSize = (size: number): boolean => Number.isInteger(size) && size > 0;
  return {
    help: values.help ?? false,
    suites,
    out: values.out === undefined ? home('results') : path(values.out),
    timeLimit:
      limit === undefined
        ? limit
        : number('time-limit', limit, 'above 0 and at most 86400', (s) => s > 0 && s <= 86400),
    settings: {
      folder,
      prefixes: (values.prefix ?? '').split(','),
      sizes: values.sizes?.split(',').map((size) => number('sizes', size, 'whole numbers above 0', isSize)),
      only: values.only?.split(','),
      repeatFor: number('repeat-for', values['repeat-for'] ?? '0.5', 'from 0 to 3600', (s) => s >= 0 && s <= 3600),
    },
  };
}

type Flags = Partial<Record<'folder' | 'prefix' | 'sizes' | 'only' | 'time-limit' | 'repeat-for' | 'out', string>>;

function split(args: string[]): { values: Flags & { help?: boolean }; positionals: string[] } {
  const text = { type: 'string' } as const;
  const flags = {
    folder: text,
    prefix: text,
    sizes: text,
    only: text,
    'time-limit': text,
    'repeat-for': text,
    out: text,
  };
  try {
    return parseArgs({ args, allowPositionals: true, options: { ...flags, help: { type: 'boolean', short: 'h' } } });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function number(flag: string, text: string, expects: string, accepts: (value: number) => boolean): number {
  if (text.trim() !== '' && accepts(Number(text))) return Number(text);
  throw new UsageError(`--${flag} must be ${expects}, not '${text}'.`);
}
