import { AlmError } from '@alm/core';
import type { FormulaFit } from '@alm/fit';
import type { TableOptions } from '@alm/formats';
import { flagError, toNumber, type Arguments, type Flags } from '../arguments.js';

const BY_NAME = 'NAME=VALUE,…';

export const FIT_FLAGS: Flags = {
  start: { value: BY_NAME, help: 'First guesses; those that are left out are searched for' },
  lower: { value: BY_NAME, help: 'Lower bounds on parameters' },
  upper: { value: BY_NAME, help: 'Upper bounds on parameters' },
  fixed: { value: BY_NAME, help: 'Hold parameters at these values' },
  constraint: { value: 'FORMULA', help: "A constraint on the parameters, such as 'a + b <= 1'; may be repeated" },
  weights: { value: 'COLUMN', help: "The rows' weights: a column, or a formula such as '1 / y^2'" },
  sigma: { value: 'COLUMN', help: "The observations' known standard deviations: a column, a formula or a number" },
  loss: { value: 'NAME', help: 'squares (the default), or against outliers huber, soft-l1 or cauchy' },
  scale: { value: 'SIZE', help: 'The residual beyond which that loss counts less; by default it is estimated' },
  missing: { value: 'WHAT', help: 'error (the default), or skip to leave out rows with an empty cell' },
  confidence: { value: 'LEVEL', help: 'The level of the confidence intervals; default 0.95' },
  seed: { value: 'N', help: 'Another number gives other trial starts' },
  tolerance: { value: 'TOL', help: 'The accuracy of the solve; default 1e-6' },
  'time-limit': { value: 'SECONDS', help: 'Stop after this long' },
};

export const TABLE_FLAGS: Flags = {
  delimiter: { value: 'CHARACTER', help: 'The character between fields, if it is not found by itself' },
  decimal: { value: 'MARK', help: "The decimal mark, '.' or ',', if the file leaves it unclear" },
  header: { value: 'LINE|NAMES', help: 'The line of the header, or names for the columns of a file that has none' },
  totals: { value: 'true|false', help: 'Whether the last row holds totals, and is left out' },
};

export function fitOptions(given: Arguments): Omit<FormulaFit, 'formula' | 'data'> {
  return {
    start: byName(given, 'start'),
    lower: byName(given, 'lower'),
    upper: byName(given, 'upper'),
    fixed: byName(given, 'fixed'),
    constraints: given.all('constraint'),
    weights: given.text('weights'),
    sigma: given.text('sigma'),
    loss: given.text('loss') as FormulaFit['loss'],
    scale: given.positive('scale'),
    missing: given.text('missing') as FormulaFit['missing'],
    confidence: given.positive('confidence'),
    seed: given.count('seed'),
    tolerance: given.positive('tolerance'),
    timeLimit: given.positive('time-limit'),
  };
}

export function tableOptions(given: Arguments): TableOptions {
  const [header, totals, decimal] = [given.text('header'), given.text('totals'), given.text('decimal')];
  if (totals !== undefined && !/^(true|false)$/.test(totals)) throw flagError('totals', 'must be true or false');
  if (decimal !== undefined && decimal !== '.' && decimal !== ',') throw flagError('decimal', "must be '.' or ','");
  return {
    delimiter: given.text('delimiter'),
    decimal,
    header: /^\d+$/.test(header ?? '') ? Number(header) : header?.split(',').map((name) => name.trim()),
    totals: totals === undefined ? undefined : totals === 'true',
  };
}

/** `a=2,k=0.1`, from every use of the flag. A date is a number of days, as it is in the data. */
function byName(given: Arguments, flag: string): Record<string, number> {
  const words = given.all(flag).flatMap((list) => list.split(','));
  const pairs = words.map((word) => {
    const [, name, text] = /^\s*([^=\s]+)\s*=\s*(.*?)\s*$/.exec(word) ?? [];
    if (!name) throw flagError(flag, `must be like a=2,k=0.1, with '.' in decimals, but has '${word}'`);
    const isDate = /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).getUTCDate() === Number(text.slice(-2));
    const value = isDate ? Date.parse(text) / 86_400_000 : toNumber(text);
    if (Number.isNaN(value)) throw flagError(flag, `'${text}' is not a number`);
    return [name, value] as const;
  });
  const twice = pairs.find(([name], k) => pairs.findIndex(([other]) => other === name) < k);
  if (twice) throw flagError(flag, `has ${twice[0]} twice`);
  return Object.fromEntries(pairs);
}

/** Runs a fit, whose errors then name flags in place of options. */
export function withFlagNames<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const path = error.place.path
      ?.replace(/^constraints\[(\d+)\]/, (_, k) => `constraint ${Number(k) + 1}`)
      .replace(/^[a-z]+/, (name) => (Object.hasOwn(FIT_FLAGS, name) ? `--${name}` : name));
    const reason = error.reason.replace("set the option 'missing' to 'skip'", 'add --missing skip');
    throw new AlmError(error.code, reason, { ...error.place, path });
  }
}
