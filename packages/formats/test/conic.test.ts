import { describe, expect, it } from 'vitest';
import { readProblem } from '../src/index.js';
import { build, inspect, refusal } from './inspect.js';
import { CBF, SDPA } from './samples.js';

const { SQRT2 } = Math;
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 12));
const numbers = (...entries: number[]) => Float64Array.from(entries);
const lineOf = (text: string, part: string) => text.slice(0, text.indexOf(part)).split('\n').length;

describe('SDPA', () => {
  it('gives Σ xᵢFᵢ − F₀, packed', () => {
    expect(inspect(build(SDPA), [5, 7])).toMatchObject({
      f: 25.5,
      gradient: [3, 1.5],
      rows: near(5, 13 * SQRT2, 4, 5, 21),
      blocks: [
        { name: 'block1', cone: 'psd', shape: [2, 2] },
        { name: 'block2', shape: [2], lower: numbers(0.5, 0), upper: undefined },
      ],
    });
  });

  it('packs the lower triangle column by column, whichever triangle is given', () => {
    const problem = build('1\n1\n3\n1\n1 1 1 3 1\n1 1 2 2 2\n1 1 3 2 3\n');
    expect(inspect(problem, [1]).rows).toEqual(near(0, 0, SQRT2, 2, 3 * SQRT2, 0));
  });

  it.each([
    ['2 2 2 2 3', '2 2 1 2 3', /diagonal/],
    ['2 2 2 2 3', '2 1 2 1 3', /already given on line 12/],
    ['2 2 2 2 3', '3 2 2 2 3', /matrix number must be .* 0 to 2/],
    ['2 2 2 2 3', '2 2 3 3 3', /row must be .* 1 to 2/],
    ['2 2 2 2 3', '2 2 2 2', /line ends before the value/],
    ['0 2 1 1 0.5', '0 2 1 1 0,5', /decimals/],
    ['{3.0, 1.5}', '{3,0, 1,5}', /unexpected '1'/],
    ['2 = mDIM', '2000000000', /more than the rest of the file/],
    ['(2, -2)', '(2, 90000000)', /at most/],
    ['(2, -2)', '(2, 900000)', /more than the file has entries for/],
    ['(2, -2)', '(2, 6000)', /more than the file has entries for/],
    ['{3.0, 1.5}', '{3.0}', /must have 2 coefficients/],
  ])('refuses %s as %s', (part, replacement, reason) => {
    const error = refusal(SDPA.replace(part, replacement), { file: 'p.dat-s' });
    expect(error.place).toEqual({ file: 'p.dat-s', line: lineOf(SDPA, part) });
    expect(error.reason).toMatch(reason);
  });

  it('reads a last variable that has no entries, and warns that the file may be cut', () => {
    const file = readProblem(SDPA.slice(0, SDPA.indexOf('2 1 1 2')));
    expect(file.warnings).toEqual([expect.stringMatching(/matrix 2, the last, has no entries; is the file cut short/)]);
    expect(inspect(file.build(), [5, 7])).toMatchObject({ f: 25.5, rows: near(5, -SQRT2, 4, 5, 0) });
  });

  it.each([
    ['*INTEGER\n*1\n*2\n', 14, /integer variables .* has 2.*relax/],
    ['\n * integer \r\n* the first only\r\n\r\n* 1', 15, /integer variables .* has 1/],
    ['*INTEGER variables\n*2 the second\n*RANK1\n*1\n', 14, /integer variables .* has 1/],
    ['*INTEGER\n*RANK1\n*1\n', 15, /rank-one constraints .* has 1.*relax/],
  ])('refuses the section %j unless it is relaxed', (section, line, reason) => {
    expect(refusal(SDPA + section)).toMatchObject({
      code: 'unsupported',
      place: { line },
      reason: expect.stringMatching(reason),
    });
    expect(inspect(build(SDPA + section, { relax: true }))).toEqual(inspect(build(SDPA)));
  });

  it.each([`${SDPA}*INTEGER\n`, `* Integer programme, relaxed\n*2\n${SDPA}`, `*INTEGER\n* 2 variables\n${SDPA}*1\n`])(
    'takes what lists no variables for a comment (%#)',
    (text) => expect(inspect(build(text))).toEqual(inspect(build(SDPA))),
  );

  it('warns of a row that no matrix reaches, as when the last matrix is cut', () => {
    expect(readProblem(SDPA).warnings).toEqual([]);
    expect(readProblem(SDPA.slice(0, SDPA.indexOf('2 2 2 2'))).warnings).toEqual([
      expect.stringMatching(/row 2 of block 2; is the file cut short/),
    ]);
  });

  it('ignores whatever follows the first two numbers', () => {
    expect(inspect(build(SDPA.replace('2 = mDIM', '2 3 1,5')))).toEqual(inspect(build(SDPA)));
  });
});

describe('CBF', () => {
  it('reads every section', () => {
    const problem = build(CBF);
    const free = new Array(6).fill(Infinity);
    expect(inspect(problem)).toMatchObject({
      maximize: true,
      f: 8 + 2 * 3 * 9 - 4 * 2 + 0.5,
      lower: numbers(-Infinity, 0, -Infinity, 0, ...free.map((bound) => -bound)),
      upper: numbers(Infinity, Infinity, 0, 0, ...free),
      rows: near(2, 2 * 5 * 9, 3, 6, -6, ...[1, 15 * SQRT2, 9], ...[5, 6, 7], ...[8, 9 * SQRT2, 10]),
      blocks: [
        { name: 'con0', lower: numbers(6), upper: numbers(6) },
        { name: 'con1', lower: numbers(0), upper: undefined },
        { name: 'con2', lower: undefined, upper: numbers(-7) },
        { name: 'con3', cone: 'second-order', shape: [2] },
        { name: 'psdcon0', cone: 'psd', shape: [2, 2] },
        { name: 'var4', cone: 'rotated-second-order', shape: [3] },
        { name: 'psdvar0', cone: 'psd', shape: [2, 2] },
      ],
    });
    expect(problem.variables).toEqual([
      { name: 'x', shape: [7] },
      { name: 'X0', shape: [2, 2], symmetric: true },
    ]);
  });

  it('has derivatives that agree with differences', () => {
    const problem = build(CBF);
    const x = Array.from(problem.start);
    const here = inspect(problem, x);
    const w = Float64Array.from(here.rows, (_, i) => Math.cos(i));
    const product = new Float64Array(x.length).fill(NaN);
    problem.gradient?.(problem.start, 2, w, product);
    x.forEach((_, j) => {
      const there = inspect(problem, x.with(j, 1));
      const change = there.rows.map((row, i) => row - here.rows[i]);
      expect(here.jacobian.map((row) => row[j])).toEqual(near(...change));
      expect(here.gradient[j]).toBeCloseTo(there.f - here.f, 12);
      expect(product[j]).toBeCloseTo(
        change.reduce((sum, entry, i) => sum + w[i] * entry, 2 * (there.f - here.f)),
        12,
      );
    });
    expect([...(problem.degree?.().rows ?? [])]).toEqual(here.jacobian.map((row) => Number(row.some(Boolean))));
  });

  it('is refused or draws a warning wherever it is cut before its last section', () => {
    const sections = [
      'VER\n3',
      'OBJSENSE\nMIN',
      'VAR\n1 1\nF 1',
      'CON\n1 1\nL+ 1',
      'OBJACOORD\n1\n0 1',
      'ACOORD\n1\n0 0 1',
    ];
    const text = `${sections.join('\n\n')}\n\n`;
    for (let length = 1; length < text.trimEnd().length; length++) {
      const cut = text.slice(0, length);
      if (/(F|L\+) 1\n*$/.test(cut)) expect(readProblem(cut).warnings).toEqual([expect.stringMatching(/cut short/)]);
      else expect(refusal(cut, { file: 'p.cbf' }).place.line).toBeGreaterThan(0);
    }
    expect(readProblem(text).warnings).toEqual([expect.stringMatching(/no BCOORD/)]);
    expect(readProblem(`${text}BCOORD\n1\n0 -1`).warnings).toEqual([]);
    expect(refusal(CBF.slice(0, CBF.indexOf('HCOORD'))).reason).toMatch(/PSDCON, but no HCOORD/);
  });

  it('may have no data', () => {
    const file = readProblem(CBF.slice(0, CBF.indexOf('OBJFCOORD')));
    expect(file.warnings).toEqual([expect.stringMatching(/no coefficients/)]);
    expect(inspect(file.build())).toMatchObject({
      f: 0,
      rows: near(...new Array(8).fill(0), 5, 6, 7, 8, 9 * SQRT2, 10),
    });
  });

  it.each(['PSDVARRANK1', 'PSDCONRANK1'])('refuses %s unless it is relaxed or empty', (keyword) => {
    const text = CBF.replace('OBJFCOORD', `${keyword}\n1\n0\n\nOBJFCOORD`);
    expect(refusal(text)).toMatchObject({ code: 'unsupported', reason: expect.stringMatching(/rank-one .*relax/) });
    expect(inspect(build(text, { relax: true }))).toEqual(inspect(build(CBF)));
    expect(inspect(build(`${CBF}\n${keyword}\n0\n`))).toEqual(inspect(build(CBF)));
    expect(refusal(`${CBF}\n${keyword}\n1\n1\n`, { relax: true }).reason).toMatch(/matrix must be .* 0 to 0/);
  });

  it('may have linear cones of size 0', () => {
    const text = CBF.replace('7 5\n', '7 6\nL+ 0\n').replace('5 4\n', '5 5\nL= 0\n');
    const { blocks, ...rest } = inspect(build(text));
    expect(inspect(build(CBF))).toMatchObject({ ...rest, blocks: { length: blocks.length } });
  });

  it('refuses integers unless they are relaxed', () => {
    const text = CBF.replace('PSDCON', 'INT\n1\n0\n\nPSDCON');
    expect(refusal(text)).toMatchObject({ code: 'unsupported', reason: expect.stringMatching(/integer/) });
    expect(inspect(build(text, { relax: true }))).toEqual(inspect(build(CBF)));
  });

  it.each([
    ['QR 3', 'EXP 4', /EXP has 3 entries, not 4/],
    ['QR 3', 'SVECPSD 3', /SVECPSD is not supported/],
    ['QR 3', '@0:POW 3', /needs entry 0 of POWCONES/],
    ['QR 3', 'QR 4', /add up to 8/],
    ['QR 3', 'QR 99999999999', /at most/],
    ['QR 3', 'QR 9999999', /more than the file has entries for/],
    ['HCOORD', 'HCORD', /Did you mean 'HCOORD'/],
    ['HCOORD', 'ACOORD', /twice/],
    ['HCOORD', 'INT', /must come before/],
    ['4\n0 0 2', '4000000000\n0 0 2', /more than the rest of the file/],
    ['4 5 -1', '5 5 -1', /0 to 4/],
    ['4 5 -1', '3 4 -1', /already given/],
    ['0.5', '0,5', /decimals/],
    ['0 1 1 9\n', '0 1', /file ends before the column; is it cut short/],
    ['3\n\nOBJSENSE', '9\n\nOBJSENSE', /version 4/],
  ])('refuses %j as %j', (part, replacement, reason) => {
    const error = refusal(CBF.replace(part, replacement), { file: 'p.cbf' });
    expect(error.place).toEqual({ file: 'p.cbf', line: lineOf(CBF, part) });
    expect(error.reason).toMatch(reason);
  });
});
