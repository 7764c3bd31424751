import { gzipSync } from 'node:zlib';
import { AlmError } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readProblem } from '../src/index.js';
import { build, inspect, refusal } from './inspect.js';
import { CBF, NL, SDPA, YAML } from './samples.js';

const FILES = [
  ['model', 'p.yaml', YAML],
  ['sdpa', 'p.dat-s', SDPA],
  ['cbf', 'p.cbf', CBF],
  ['nl', 'p.nl', NL],
];

const SAVED: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'a byte-order mark in text': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  tabs: (text) => text.replace(/ +/g, (blanks) => '\t'.repeat(Math.ceil(blanks.length / 2))),
  'trailing blank lines': (text) => `${text}\n \n\n`,
  'no last newline': (text) => text.trimEnd(),
  'a Fortran exponent': (text) => text.replace('1.0', '1.0D+00'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'Ctrl-Z at the end': (text) => `${text}\x1a`,
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'a typeset minus': (text) => text.replace(/-(?=\d|inf)/g, '−').replace('1.0', '10e−1'),
  'an en dash for a minus': (text) => text.replace(/ -(?=\d)/g, ' –'),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))]),
};

describe.each(FILES)('a %s file', (format, file, text) => {
  it.each(Object.keys(SAVED))('is the same with %s, whatever its name', (way) => {
    for (const name of [file, `${file}.gz`.toUpperCase(), undefined]) {
      const parsed = readProblem(SAVED[way](text), { file: name });
      expect(parsed.format).toBe(format);
      expect(inspect(parsed.build())).toEqual(inspect(build(text, { file })));
    }
  });

  it('ends in a problem or an AlmError however it is damaged', () => {
    const junk = fc.constantFrom(
      '',
      '\n',
      ' ',
      '-',
      '0',
      '9',
      '1e99',
      ',',
      ':',
      '[',
      '{',
      '"',
      '*a',
      '&a ',
      '? ',
      '- ',
      '\0',
      '#',
    );
    const edit = fc.tuple(fc.nat(text.length), fc.constantFrom(0, 1, 3, 1000), junk);
    let refused = 0;
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), text);
      try {
        inspect(build(damaged, { file }));
      } catch (error) {
        if (!(error instanceof AlmError) || error.place.file !== file) throw error;
        refused++;
      }
    });
    fc.assert(property, { seed: 3, numRuns: 600 });
    expect(refused).toBeGreaterThan(100);
  });
});

describe('bytes', () => {
  it('refuses gzip that is cut short, altered or too large', () => {
    const packed = gzipSync(YAML, { level: 0 });
    for (const length of [2, 10, 40, packed.length - 4])
      expect(refusal(packed.subarray(0, length)).reason).toMatch(/cut short/);
    expect(refusal(packed.with(20, 65)).reason).toMatch(/damaged/);
    expect(refusal(gzipSync(' '.repeat(2e6)), { maxBytes: 1e6 }).code).toBe('limit-exceeded');
  });

  it('reads gzip of many pieces and members', () => {
    const noise = Array.from({ length: 9000 }, (_, i) => `# ${Math.sin(i)}\n`).join('');
    const packed = Buffer.concat([gzipSync(noise), gzipSync(noise + CBF)]);
    expect(inspect(build(packed, { file: 'p.cbf.gz' }))).toEqual(inspect(build(CBF)));
  });

  it.each([
    ['UTF-32', 'fffe000076000000'],
    ['UTF-32', '0000feff00000076'],
    ['zip archive', '504b030414000000'],
    ['bzip2', '425a6839314159265359'],
    ['xz', 'fd377a585a000004'],
    ['zstd', '28b52ffd04580000'],
  ])('names %s as the cause, whatever the extension', (cause, head) => {
    for (const file of ['p.yaml', 'p.nl', 'p.cbf.xz']) {
      const error = refusal(Buffer.from(head, 'hex'), { file });
      expect(error).toMatchObject({ code: 'unsupported', reason: expect.stringContaining(cause), place: { file } });
    }
  });

  it('refuses an empty file, an unknown format and a misspelt option', () => {
    expect(refusal('').reason).toMatch(/empty/);
    expect(refusal('Variables x;\n', { file: 'p.gms' }).reason).toMatch(/format is none of/);
    expect(refusal(YAML, { relaxed: true } as object).reason).toMatch(/'relax'/);
  });
});

describe('model files', () => {
  it('give the problem that they state', () => {
    expect(inspect(build(YAML), [10, 1, 2])).toMatchObject({
      f: 3.1,
      rows: [-5],
      upper: Float64Array.of(Infinity, Infinity, 4),
    });
    expect(inspect(build(YAML, { parameters: { small: 1, w: '[0, 1]' } }), [10, 1, 2]).f).toBe(98);
    expect(inspect(build('{\n\t"variables": {"x": {}},\n\t"maximize": "2 * x"\n}'))).toMatchObject({
      f: 2,
      maximize: true,
    });
  });

  it('may use aliases, empty variables, __proto__ and a Latin-1 comment', () => {
    const text = '# café\nvariables:\n  a: &box {lower: −1}\n  __proto__: *box\n  y:\nminimize: a + __proto__ + y';
    const problem = build(Buffer.from(text.replace('−', '-'), 'latin1'));
    expect(problem.lower).toEqual(Float64Array.of(-1, -1, -Infinity));
    expect(build(text).lower).toEqual(problem.lower);
  });

  it('say so when more than a comment rests on a guess at their encoding', () => {
    const model = (name: string) => `variables:\n  ${name}:\nminimize: ${name}^2`;
    const comment = Buffer.from('# café\n', 'latin1');
    const doubt = expect.stringContaining('line 3 was read as Windows-1252');
    const saved = (name: string, encoding: BufferEncoding) =>
      Buffer.concat([comment, Buffer.from(model(name), encoding)]);
    expect(readProblem(Buffer.from(model('é'))).warnings).toEqual([]);
    expect(readProblem(saved('e', 'latin1')).warnings).toEqual([]);
    expect(readProblem(saved('é', 'latin1')).warnings).toEqual([doubt]);
    expect(build(saved('é', 'latin1')).variables).toMatchObject([{ name: 'é' }]);
    expect(refusal(saved('θ', 'utf8'))).toMatchObject({ reason: doubt, place: { line: 3 } });
  });

  it('may merge maps, where a key given beside the merge wins', () => {
    const text = 'variables:\n  a: &box { lower: 1, upper: 2 }\n  b: { upper: 5, <<: *box }\nminimize: a + b';
    expect(build(text)).toMatchObject({ lower: Float64Array.of(1, 1), upper: Float64Array.of(2, 5) });
  });

  it.each(['[1,2,3,4]', '[1, 2, 3, 4]', '[1,2,\n      3,4]', '[1,2,3, 4]'])('may write a list as %j', (list) => {
    const text = `variables:\n  x:\n    size: 4\n    start: ${list}\nminimize: sum(x)`;
    expect(build(text).start).toEqual(Float64Array.of(1, 2, 3, 4));
  });

  // § marks where the error must point.
  it.each([
    ['minimize: x + §z', /unknown name 'z'/],
    ['minimize: x +§', /end of the formula/],
    ['minimize: x\n  + 1\n  + 2§x', /operator is missing/],
    ["minimize: 'x + §z'", /'z'/],
    ['minimize: "x\\t+ \\u0078 +\\n §z"', /'z'/],
    ['minimize: >- # a note\n  x +\n\n    x * §z\n', /'z'/],
    ['minimize: |\n  x +\n  §z\n', /'z'/],
    ['minimize: x\nconstraints:\n  a: x <= 1\n  a.b: x §= 1', /'=='/],
    ['minimize: x\nconstraints:\n  - x <= 1\n  - { formula: x §> 1 }', /strict/],
    ['minimize: x\n§constraint: []', /'constraints'/],
    ['minimize: x\n§minimize: x', /twice/],
    ['minimize: x\nparameters: { p: [1, §q] }', /'q'/],
    ['  §y: { lower: 2, upper: 1 }\nminimize: x', /above its upper/],
    ['  y: { lower: 0,§5 }\nminimize: x', /decimals/],
    ['  y:\n    lower: 0§,5\nminimize: x', /decimals/],
    ['  y: { size: 2, §start: [1, 2, 3] }\nminimize: x', /vector of 2/],
    ['  y: { start: [1, 2§', /cut short/],
    ['  y: &a [§*a]', /anchor/],
    ['parameters: { w: [§0,5, 1,5] }', /'0,5' may be one number or two/],
    ['parameters: { w: [1, §-2,25] }', /'-2,25' may be one number or two/],
    ['minimize: x\nconstraints: [x >= 1,§5]', /decimals/],
    ['minimize: x\nconstraints: { a: x >= 1,§5 }', /decimals/],
    ['minimize: §- x', /needs quotes/],
    ['§minimize:x', /space after/],
    ['§\ty: {}', /a tab and others with spaces/],
    ['§```', /Markdown/],
    ['§// the goal\nminimize: x', /comment begins with '#'/],
    ['  y: §{ <<: 1 }', /takes a map/],
  ])('place the mistake in %j', (marked, reason) => {
    const text = `variables:\n  x: {}\n${marked}`;
    const before = text.slice(0, text.indexOf('§')).split('\n');
    const error = refusal(text.replace('§', ''), { file: 'm.yaml' });
    expect(error.reason).toMatch(reason);
    expect(error.place).toMatchObject({
      file: 'm.yaml',
      line: before.length,
      column: before[before.length - 1].length + 1,
    });
  });

  it('are refused past the limits on aliases, nesting and size', () => {
    const doubling = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
    const texts = [
      ['a0: &a0 1', ...doubling].join('\n'),
      `a: ${'['.repeat(40)}${']'.repeat(40)}`,
      `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`,
      `a: [${'x,'.repeat(2_100_000)}]`,
      `a: [${'0,'.repeat(10_100_000)}]`,
    ];
    for (const text of texts) expect(refusal(text, { file: 'm.yaml' }).code).toBe('limit-exceeded');
  });
});
