import { AlmError, type Problem } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readNl } from '../src/nl/read.js';
import { binaryNl, expression, sample, sampleSizes, textNl, utf8, type NlRecord } from './nl-files.js';

const text = textNl(sampleSizes, sample);
const binary = binaryNl(sampleSizes, sample, true);
const utf16 = (content: string): Buffer => Buffer.from('\ufeff' + content, 'utf16le');

function objectiveAt(formula: string, x: number): number {
  const file = textNl({ variables: 1 }, [['O', 0n, 0n], ...expression(formula), ['b'], ['3']]);
  return readNl(utf8(file)).build().evaluate(Float64Array.of(x), new Float64Array(0));
}

function refusal(bytes: Uint8Array): AlmError {
  try {
    readNl(bytes, { file: 'a.nl' }).build();
  } catch (error) {
    if (error instanceof AlmError) return error;
    throw error;
  }
  throw new Error('the file was accepted');
}

function withLine(line: number, content: string): Uint8Array {
  return utf8(
    text
      .split('\n')
      .with(line - 1, content)
      .join('\n'),
  );
}

describe('an .nl file', () => {
  it.each<[string, Uint8Array]>([
    ['text', utf8(text)],
    ['little-endian binary', binary],
    ['big-endian binary', binaryNl(sampleSizes, sample, false)],
    ['part of a larger buffer', Uint8Array.of(0, ...binary).subarray(1)],
    ['CRLF with a byte-order mark and blank lines', utf8('\ufeff' + text.replaceAll('\n', '\r\n') + '\r\n \r\n')],
    ['tabs, comments and no last newline', utf8(text.trimEnd().replaceAll(' ', '\t').replaceAll('\n', '#θ\n'))],
    ['UTF-16', utf16(text)],
    ['big-endian UTF-16', utf16(text).swap16()],
    [
      'other spellings of numbers',
      utf8(text.replace('0.25', '2.5D-01').replace('2 -1\n3', '0 −1 inf\n0 -Infinity +Inf')),
    ],
  ])('is read from %s', (_, bytes) => {
    const file = readNl(bytes);
    const problem = file.build();
    expect(file.header.options).toEqual([1, 1, 0]);
    expect(problem).toMatchObject({
      maximize: true,
      start: Float64Array.of(1, 3, 0),
      lower: Float64Array.of(0, -1, -Infinity),
      upper: Float64Array.of(4, Infinity, Infinity),
      multipliers: Float64Array.of(0, 2.5, 0),
      blocks: [
        {
          name: 'constraints',
          shape: [3],
          lower: Float64Array.of(1, 0.25, -Infinity),
          upper: Float64Array.of(9, 0.25, 7),
        },
      ],
    });
    const x = Float64Array.of(1, 3, 2);
    const out = new Float64Array(3);
    expect([problem.evaluate(x, out), ...out]).toEqual([20.5, 17, -2, Math.exp(2)]);
    problem.gradient?.(x, 1, Float64Array.of(1, 0, 0), out);
    expect([...out]).toEqual([4.5, 18, 14]);
    expect(problem.degree?.().rows).toEqual(Uint8Array.of(2, 1, 3));
  });

  it('has multipliers opposite to its duals when minimising', () => {
    expect(readNl(utf8(text.replace('O0 1', 'O0 0'))).build().multipliers).toEqual(Float64Array.of(0, -2.5, 0));
  });

  it('may have no objective and no rows', () => {
    const problem = readNl(utf8(textNl({ variables: 1, objectives: 0 }, [['b'], ['3']]))).build();
    expect([problem.blocks, problem.evaluate(problem.start, new Float64Array(0))]).toEqual([[], 0]);
  });

  it('keeps the tolerance that follows its options', () => {
    expect(readNl(withLine(1, 'g3 0 3 0 1e-7')).header).toMatchObject({ options: [0, 3, 0], boundTolerance: 1e-7 });
  });

  it('takes names for its rows and columns', () => {
    const build = (rows: string[]): Problem =>
      readNl(utf8(text), { names: { rows: rows.join('\r\n'), columns: utf8('\ufeffx\ny\nθ\nd\n\n') } }).build();
    const { blocks, variables } = build(['range', '__proto__', 'cap', 'profit']);
    expect(blocks.map((block) => block.name)).toEqual(['range', '__proto__', 'cap']);
    expect(blocks[1]).toEqual({ name: '__proto__', shape: [], lower: 0.25, upper: 0.25 });
    expect(variables?.[2]).toEqual({ name: 'θ', shape: [] });
    expect(() => build(['range'])).toThrow('.row:1: has too few names for 3 constraints');
    expect(() => build(['a', 'b', 'c', 'd', 'e', 'f'])).toThrow('too many');
    expect(() => build(['a', 'b', 'a'])).toThrow(".row:3: the name 'a' stands twice");
    expect(() => build(['a', '', 'c'])).toThrow('.row:2: a name is missing');
    expect(build([]).blocks).toMatchObject([{ name: 'constraints' }]);
  });

  it('has no bound at 1e19 or beyond, on variables or rows, unless it is an equality or on the other side', () => {
    const far = text
      .replace('0 1 9\n4 0.25\n1 7', '0 -1e20 1e19\n4 1e20\n1 9e18')
      .replace('0 0 4\n2 -1\n3', '0 -1e19 1e30\n2 1e20\n0 -9e18 1e20');
    expect(readNl(utf8(far)).build()).toMatchObject({
      lower: Float64Array.of(-Infinity, 1e20, -9e18),
      upper: Float64Array.of(Infinity, Infinity, Infinity),
      blocks: [{ lower: Float64Array.of(-Infinity, 1e20, -Infinity), upper: Float64Array.of(Infinity, 1e20, 9e18) }],
    });
  });

  it.each([
    [0, 0, false],
    [1, 20.5, true],
    [2, 1, false],
  ])('gives its objective %i', (objective, value, maximize) => {
    const problem = readNl(binary, { objective }).build();
    expect([problem.evaluate(Float64Array.of(1, 3, 2), new Float64Array(3)), problem.maximize]).toEqual([
      value,
      maximize,
    ]);
  });

  it('may nest deeply', () => {
    expect(objectiveAt('o0 n1 '.repeat(100_000) + 'v0', 0.5)).toBe(100_000.5);
  });
});

describe('the operators of .nl files', () => {
  const functions = {
    13: 'floor',
    14: 'ceil',
    15: 'abs',
    37: 'tanh',
    38: 'tan',
    39: 'sqrt',
    40: 'sinh',
    41: 'sin',
    42: 'log10',
    43: 'log',
    44: 'exp',
    45: 'cosh',
    46: 'cos',
    47: 'atanh',
    49: 'atan',
    50: 'asinh',
    51: 'asin',
    52: 'acosh',
    53: 'acos',
  } as const;
  it.each(Object.entries(functions))('o%s is %s', (code, name) => {
    for (const x of [-1.3, 0.3, 1.7]) expect(objectiveAt(`o${code} v0`, x)).toBe(Math[name](x));
  });

  it.each<[string, (x: number) => number | boolean]>([
    ['o1 o16 v0 o3 n6 v0', (x) => -x - 6 / x],
    ['o4 v0 n2', (x) => x % 2],
    ['o6 v0 n2', (x) => Math.max(x - 2, 0)],
    ['o11 3 n2 v0 n5', (x) => Math.min(x, 2)],
    ['o12 3 n2 v0 n1', (x) => Math.max(x, 2)],
    ['o22 v0 n2', (x) => x < 2],
    ['o23 v0 n2', (x) => x <= 2],
    ['o24 v0 n2', (x) => x === 2],
    ['o28 v0 n2', (x) => x >= 2],
    ['o29 v0 n2', (x) => x > 2],
    ['o30 v0 n2', (x) => x !== 2],
    ['o20 o22 v0 n0 o29 v0 n2', (x) => x < 0 || x > 2],
    ['o21 o29 v0 n0 o34 o29 v0 n2', (x) => x > 0 && x <= 2],
    ['o35 o22 v0 n0 n7 o39 v0', (x) => (x < 0 ? 7 : Math.sqrt(x))],
    ['o48 v0 n-2', (x) => Math.atan2(x, -2)],
    ['o54 3 v0 n1 v0', (x) => 2 * x + 1],
    ['o55 v0 n2', (x) => Math.trunc(x / 2)],
    ['o56 v0 n2', (x) => Number(x.toPrecision(2))],
    ['o57 v0 n1', (x) => Number(x.toFixed(1))],
    ['o58 v0 n1', (x) => Math.trunc(10 * x) / 10],
    ['o59 2 o29 v0 n0 o29 v0 n2', (x) => +(x > 0) + +(x > 2)],
    ['o60 4 n2 v0 n2 n3', (x) => 1 + +(x === 2)],
    ['o62 n2 v0', (x) => x >= 2],
    ['o63 n2 v0', (x) => x <= 2],
    ['o66 n2 v0', (x) => x === 2],
    ['o67 n2 v0', (x) => x < 2],
    ['o68 n2 v0', (x) => x > 2],
    ['o69 n2 v0', (x) => x !== 2],
    ['o70 3 n1 o29 v0 n0 o22 v0 n2', (x) => x > 0 && x < 2],
    ['o71 3 n0 o22 v0 n0 o29 v0 n2', (x) => x < 0 || x > 2],
    ['o72 o29 v0 n0 o29 v0 n2 n1', (x) => x <= 0 || x > 2],
    ['o73 o29 v0 n0 o29 v0 n2', (x) => x > 0 === x > 2],
    ['o0 o76 v0 n3 o0 o77 v0 o78 n2 v0', (x) => x ** 3 + x ** 2 + 2 ** x],
    ['o79 v0', (x) => 1 / (1 + Math.exp(-x))],
    ['o80 v0 n2', (x) => x * Math.abs(x)],
    ['o80 n-2 o16 v0', (x) => -(2 ** -x)],
    // Slopes −2, 1 and 4, with breakpoints at −1 and 2
    ['o64 3 n-2 s-1 n1 l2 n4 v0', (x) => Math.max(-2 * x - 3, x, 4 * x - 6)],
  ])('%s', (formula, expected) => {
    for (const x of [-3.78, 0.0567, 2, 13.46]) expect(objectiveAt(formula, x)).toBeCloseTo(+expected(x), 11);
  });

  const ROUNDINGS = { precision: 56, round: 57, trunc: 58 };
  it.each<[keyof typeof ROUNDINGS, number, number, number]>([
    ['trunc', 0.29, 2, 0.29],
    ['trunc', -0.299, 2, -0.29],
    ['trunc', 0.28999999999999992, 2, 0.28],
    ['trunc', 1e-20, 2, 0],
    ['trunc', 1999, -3, 1000],
    ['trunc', 1e300, 20, 1e300],
    ['round', 2.5, 0, 2],
    ['round', -3.5, 0, -4],
    ['round', 0.125, 2.9, 0.12],
    // The nearest double is below 2.675, so this is no half.
    ['round', 2.675, 2, 2.67],
    ['round', 1, -1, 0],
    ['round', 0.1, 1e9, 0.1],
    ['round', 1e308, -1e9, 0],
    ['precision', 2.5, 0, 2.5],
    ['precision', 2.5, -1, 2],
    ['precision', 0, 3, 0],
    ['precision', 999.5, 3, 1000],
    ['precision', 1.2345e-310, 2, 1.2e-310],
  ])('%s(%d, %d) is %d, of a variable or a constant', (name, x, digits, expected) => {
    for (const operand of ['v0', `n${x}`])
      expect(objectiveAt(`o${ROUNDINGS[name]} ${operand} n${digits}`, x)).toBe(expected);
  });
});

describe('an .nl file is refused', () => {
  const lineOf = (content: string): number => text.split('\n').indexOf(content) + 1;

  it.each([
    [7, '1 2 0 0 0', 'unsupported', /integer variables .* has 3.*relax/],
    [6, '0 1 0 1', 'unsupported', /imported functions/],
    [3, '0 0 1 0 0 0', 'unsupported', /complementarity/],
    [lineOf('4 0.25'), '5 1 1', 'unsupported', /complementarity/],
    [2, '3 3 2 0 0 1', 'unsupported', /logical constraints/],
    [lineOf('o44'), 'o65', 'unsupported', /operator 65/],
    [1, 'variables:', 'invalid-file', /not an .nl file/],
    [2, '2000000000 3 2 0 0', 'invalid-file', /promises 2000000000 variables/],
    [10, '2000000000 0 0 0 0', 'invalid-file', /promises 2000000000 defined/],
    [2, '3 -3 2 0 0', 'invalid-file', /cannot be -3/],
    [lineOf('J1 2'), 'J1 2000000000', 'invalid-file', /2000000000 linear terms are promised/],
    [lineOf('v2'), 'v4', 'invalid-file', /no variable 4/],
    [lineOf('v1'), 'v3', 'invalid-file', /before its definition/],
    [lineOf('C1'), 'C0', 'invalid-file', /constraint 0 is given twice/],
    [lineOf('4 0.25'), '4 0,25', 'invalid-file', /found '0,25'/],
    [lineOf('0 1 9'), '0 1', 'invalid-file', /missing/],
    [lineOf('0 0 4'), '0 5 4', 'invalid-problem', /variable 0, lower 5 and upper 4/],
  ])('for line %d being "%s"', (line, content, code, reason) => {
    const error = refusal(withLine(line, content));
    expect(error).toMatchObject({ code, place: { file: 'a.nl', line } });
    expect(error.reason).toMatch(reason);
  });

  it('for integer variables only if they are not relaxed', () => {
    expect(readNl(withLine(7, '1 2 0 0 0'), { relax: true }).header.integers).toBe(3);
  });

  describe.each<[string, (records: NlRecord[]) => Uint8Array]>([
    ['text', (records) => utf8(textNl(sampleSizes, [...records, ...sample]))],
    ['binary', (records) => Uint8Array.of(0, ...binaryNl(sampleSizes, [...records, ...sample], true)).subarray(1)],
  ])('in %s', (_, withSuffix) => {
    it.each<[string, bigint, bigint | number]>([
      ['sosno', 0n, -1n],
      ['sosno', 4n, 1],
      ['sos', 0n, 2n],
    ])('for the sets in the suffix %s of kind %i, unless they are relaxed', (name, kind, set) => {
      const bytes = withSuffix([
        ['S', kind, 2n, name],
        ['', 0n, set],
        ['', 1n, set],
      ]);
      expect(refusal(bytes)).toMatchObject({
        code: 'unsupported',
        reason: expect.stringMatching(/SOS.* has 1\..*relax/),
      });
      expect(readNl(bytes, { relax: true }).build().start).toEqual(Float64Array.of(1, 3, 0));
    });

    it('but not for a suffix that puts no variable in a set', () => {
      const bytes = withSuffix([
        ['S', 0n, 1n, 'sosno'],
        ['', 0n, 0n],
        ['S', 1n, 1n, 'sos'],
        ['', 0n, 1n],
      ]);
      expect(readNl(bytes).build().start).toEqual(Float64Array.of(1, 3, 0));
    });
  });

  it('where a blank splits its number', () => {
    expect(refusal(utf8(text.replace('4 0.25', '4 1 000'))).reason).toMatch(/unexpected '000'/);
  });

  it('wherever it is cut short', () => {
    // Cutting the last number of a text leaves a complete file.
    for (let length = 0; length <= text.lastIndexOf('-'); length++) {
      expect(refusal(utf8(text.slice(0, length))).code).toBe('invalid-file');
    }
    for (let length = 0; length < binary.length; length++) {
      expect(refusal(binary.subarray(0, length)).code).toBe('invalid-file');
    }
    expect(refusal(binary.subarray(0, -1)).message).toContain(`(at byte ${binary.length - 8})`);
  });

  it.each([
    ['text', utf8(text)],
    ['binary', binary],
  ])('cleanly, or else read, when its %s is damaged', (_, clean) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...utf8('0123456789-ovn\n ')));
    const damage = fc.array(fc.tuple(fc.nat(clean.length - 1), byte), { minLength: 1, maxLength: 3 });
    const property = fc.property(damage, (changes) => {
      const bytes = clean.slice();
      for (const [place, value] of changes) bytes[place] = value;
      try {
        const problem = readNl(bytes).build();
        const columns = [...(problem.jacobian?.().columns ?? []), ...(problem.hessian?.().columns ?? [])];
        return columns.every((column) => column >= 0 && column < problem.start.length);
      } catch (error) {
        return error instanceof AlmError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
