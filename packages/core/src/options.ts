import { AlmError, unknownName } from './errors.js';

/** One option: its default, and what a value must satisfy, as a test and in words. */
export interface OptionRule<Value> {
  /** The value when none is given. */
  readonly default: Value;
  /** Completes "must be …". */
  readonly expects: string;
  /** Whether a given value will do. */
  accepts(value: unknown): boolean;
}

/** Builds the usual kinds of {@link OptionRule}. */
export const option = {
  /** A number greater than `above` and at most `atMost`. A limit of 1e308 or more only rules out ∞, and goes unsaid. */
  number: <Default extends number | undefined>(
    fallback: Default,
    above = -Infinity,
    atMost = Infinity,
  ): OptionRule<number | Default> => ({
    default: fallback,
    expects: `a number${above > -Infinity ? ` above ${above}` : ''}${atMost < 1e308 ? ` up to ${atMost}` : ''}`,
    accepts: (value) => typeof value === 'number' && value > above && value <= atMost,
  }),
  /** A whole number of at least `least`. */
  integer: (fallback: number, least = 0): OptionRule<number> => ({
    default: fallback,
    expects: `a whole number, at least ${least}`,
    accepts: (value) => typeof value === 'number' && value >= least && Math.floor(value) === value,
  }),
  /** `true` or `false`. */
  flag: (fallback: boolean): OptionRule<boolean> => ({
    default: fallback,
    expects: 'true or false',
    accepts: (value) => typeof value === 'boolean',
  }),
  /** One of some words. The first is the default. */
  choice: <Word extends string>(...words: Word[]): OptionRule<Word> => ({
    default: words[0],
    expects: `one of ${words.join(', ')}`,
    accepts: (value) => words.includes(value as Word),
  }),
};

/** Fills in the defaults of a plugin's options, and refuses misspelt keys and wrong values in the name of `owner`. */
export function readOptions<Values extends object>(
  owner: string,
  given: object | undefined,
  rules: { readonly [Key in keyof Values]: OptionRule<Values[Key]> },
): Values {
  given ??= {};
  if (typeof given !== 'object') {
    throw new AlmError('invalid-option', `must be an object of options, not a ${typeof given}`, { path: owner });
  }
  const values: Record<string, unknown> = {};
  for (const key in rules) values[key] = rules[key].default;
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, key)) throw unknownName('option', key, Object.keys(rules), { path: owner });
    if (value === undefined) continue;
    if (!rules[key as keyof Values].accepts(value)) {
      const shown =
        typeof value === 'string' ? `'${value}'` : typeof value === 'object' && value ? 'this object' : value;
      throw new AlmError('invalid-option', `must be ${rules[key as keyof Values].expects}, not ${shown}`, {
        path: `${owner}.${key}`,
      });
    }
    values[key] = value;
  }
  return values as Values;
}
