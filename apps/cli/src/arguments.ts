import { parseArgs } from 'node:util';
import { AlmError, unknownName } from '@alm/core';

/** Flags by name. One with a `value` takes a word, which the help shows under that name. */
export type Flags = Readonly<Record<string, { readonly value?: string; readonly help: string }>>;

export const flagError = (flag: string, reason: string): AlmError =>
  new AlmError('invalid-option', reason, { path: `--${flag}` });

/** The words after a command's name. Where a flag stands twice, the last one counts. */
export class Arguments {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(
    readonly words: readonly string[],
    flags: Flags,
  ) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
    );
    // Strict parsing would refuse `--lambda -1`, and would not suggest the nearest flag.
    for (const token of parseArgs({ args: [...words], options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.operands.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value } = token;
      if (!Object.hasOwn(flags, name) || rawName !== `--${name}`) {
        throw unknownName(
          'flag',
          words[token.index].split('=')[0],
          Object.keys(flags).map((known) => `--${known}`),
        );
      }
      const expected = flags[name].value;
      if (!expected && value !== undefined) throw flagError(name, 'takes no value');
      if (expected && (!value || value.startsWith('--'))) throw flagError(name, `needs a value: ${expected}`);
      this.values.set(name, [...this.all(name), value ?? '']);
    }
  }

  has(flag: string): boolean {
    return this.values.has(flag);
  }

  all(flag: string): string[] {
    return this.values.get(flag) ?? [];
  }

  text(flag: string): string | undefined {
    return this.all(flag).at(-1);
  }

  /** The names of a flag that may be repeated, and may hold several with commas between them. */
  names(flag: string): string[] | undefined {
    const names = this.all(flag).flatMap((word) => word.split(',').map((name) => name.trim()));
    if (names.includes('')) throw flagError(flag, 'a name is missing beside a comma');
    return names.length > 0 ? [...new Set(names)] : undefined;
  }

  /** Numbers with commas between them. */
  numbers(flag: string): number[] | undefined {
    checkCommas(flag, this.text(flag) ?? '');
    return this.text(flag)
      ?.split(',')
      .map((word) => {
        const value = toNumber(word);
        if (Number.isNaN(value)) throw flagError(flag, `'${word}' is not a number`);
        return value;
      });
  }

  positive(flag: string): number | undefined {
    return this.number(flag, 'a number above 0', (value) => value > 0);
  }

  count(flag: string): number | undefined {
    return this.number(flag, 'a whole number, at least 0', (value) => Number.isInteger(value) && value >= 0);
  }

  private number(flag: string, expected: string, accepts: (value: number) => boolean): number | undefined {
    const word = this.text(flag);
    if (word === undefined) return undefined;
    if (accepts(toNumber(word))) return toNumber(word);
    throw flagError(flag, `must be ${expected}, not '${word}'`);
  }
}

/** Also with a typeset minus, as `inf`, or with Fortran's exponent, as in `1d-8`. NaN if it is no number. */
export function toNumber(word: string): number {
  const plain = word.trim().replace(/[−–]/g, '-');
  if (/^[+-]?inf(inity)?$/i.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(plain) ? Number(plain.replace(/d/i, 'e')) : NaN;
}

/** Refuses a list whose commas may belong to its numbers: `0,5, 1,5`, where only some have a space, or `1,000,2,000`. */
export function checkCommas(flag: string, list: string): void {
  const unclear = /,\s/.test(list) && /(?<![\d.])\d+,\d+(?![\d.])/.exec(list);
  if (unclear)
    throw flagError(
      flag,
      `'${unclear[0]}' may be one number or two: write decimals with '.', or a space after the comma`,
    );
  const grouped = !/^0\d/.test(list) && /(?<![\d.])\d+,0\d+/.exec(list);
  if (grouped)
    throw flagError(flag, `'${grouped[0]}' looks like one number: write decimals with '.', and no thousands separator`);
}
