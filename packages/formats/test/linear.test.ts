import { gzipSync } from 'node:zlib';
import type { BoundsBlock } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { readProblem, type ReadOptions } from '../src/index.js';
import { build, inspect, refusal } from './inspect.js';

const INF = Infinity;

/** A problem's names, bounds, values and first derivatives at x = (1, 2, …). */
function read(content: string | Uint8Array, options?: ReadOptions) {
  const problem = build(content, options);
  const { f, gradient, rows, jacobian, maximize } = inspect(problem);
  const pairs = ({ lower, upper }: Pick<BoundsBlock, 'lower' | 'upper'> = {}) =>
    Array.from((lower ?? []) as Float64Array, (low, i) => [low, (upper as Float64Array)[i]]);
  return {
    columns: problem.labels?.variables.x[0]?.keys.column,
    names: problem.labels?.constraints.constraints?.[0]?.keys.row,
    bounds: pairs(problem),
    sides: pairs(problem.blocks[0] as BoundsBlock),
    ...{ f, gradient, rows, jacobian, maximize, convex: problem.convex },
  };
}

const FREE = `* a comment
NAME blend
OBJSENSE
    MAX
ROWS
 N profit
 L oven
 G order
 N notes
 E mix
COLUMNS
 bread profit 3 oven 1
 bread order 1 notes 9
 cake profit 0.2D1 oven 2
 cake mix -1   $ a comment too
 bread mix 1
RHS
 rhs oven 14 order 2
 rhs profit -5
RANGES
 rng oven 4
BOUNDS
 UP bnd cake 6
 MI bnd cake
ENDATA
`;

const LP = `\\ a comment
Maximize
 profit: 3 bread + 2cake + 5
Subject To
 oven: 10 <= bread + 2 cake <= 14
 order: bread >= 2   \\ a comment too
 mix: bread
   - cake = 0
Bounds
 -inf <= cake <= 6
End
`;

// prettier-ignore
const BLEND = {
  columns: ['bread', 'cake'], names: ['oven', 'order', 'mix'], maximize: true, convex: true,
  bounds: [[0, INF], [-INF, 6]], sides: [[10, 14], [2, INF], [0, 0]],
  f: 12, gradient: [3, 2], rows: [5, 1, -1], jacobian: [[1, 2], [1, 0], [1, -1]],
};

/** Two columns and one row, with more sections. */
const mps = (sections: string, type = 'L') =>
  `NAME\nROWS\n N obj\n ${type} r\nCOLUMNS\n x obj 1 r 1\n y obj 1 r 1\n${sections}\nENDATA\n`;
const lp = (sections: string, objective = 'x + y') => `min\n ${objective}\nst\n r: x + y <= 0\n${sections}\nend\n`;

describe.each([
  ['mps', FREE],
  ['lp', LP],
])('a file in the format %s', (format, text) => {
  it('is read however it is saved, and told by its content', () => {
    const saved = [text, gzipSync(text), text.replaceAll('\n', '\r\n'), Buffer.from(`\ufeff${text}`, 'utf16le')];
    for (const content of [...saved, text.trimEnd(), text.replaceAll(' ', '\t')]) expect(read(content)).toEqual(BLEND);
    expect(readProblem(text)).toMatchObject({ format, warnings: [] });
  });

  it('is refused wherever it is cut', () => {
    for (let length = 1; length < text.length - 1; length++) {
      expect(refusal(text.slice(0, length), { file: `cut.${format}` }).message).toMatch(/^cut\..*cut short/);
    }
  });
});

describe('MPS', () => {
  it('has names with blanks, blank set names and continued columns in the fixed format', () => {
    const fixed = [
      'NAME          A B',
      'ROWS',
      ' N  COST',
      ' G  MY ROW',
      'COLUMNS',
      '    MY COL    COST                2.   $ a comment',
      '              MY ROW             -.5                                    CARD0007',
      'RHS',
      '              MY ROW              7.',
      'BOUNDS',
      ' UP           MY COL              4.',
      'ENDATA',
    ].join('\n');
    const expected = {
      columns: ['MY COL'],
      names: ['MY ROW'],
      bounds: [[0, 4]],
      sides: [[7, INF]],
      jacobian: [[-0.5]],
    };
    expect(read(fixed)).toMatchObject(expected);
    expect(refusal(fixed.replace('7.', '7x')).message).toMatch(/9.*not '7x'/);
  });

  it.each([
    ['L', -3, [2, 5]],
    ['G', -3, [5, 8]],
    ['E', 3, [5, 8]],
    ['E', -3, [2, 5]],
    ['E', 1e30, [5, INF]],
  ])('gives a row of type %s with the range %d its interval', (type, range, sides) => {
    expect(read(mps(`RHS\n r 5\nRANGES\n r ${range}`, type)).sides).toEqual([sides]);
  });

  it.each([
    ['LO b x -2', [-2, INF]],
    ['UP x 0', [0, 0]],
    ['UP b x -1', [-INF, -1]],
    ['UP b x -1\n LO b x -3', [-3, -1]],
    ['FX b x 2.5', [2.5, 2.5]],
    ['FR x', [-INF, INF]],
    ['MI x 0', [-INF, INF]],
    ['UP b x 4\n PL b x', [0, INF]],
    ['LO b x -1e30\n UP b x Infinity', [-INF, INF]],
    ['UP b x 4\n UP other x 9', [0, 4]],
    ['BV b x', [0, 1]],
    ['LI b x 2\n UI b x 7', [2, 7]],
    ['LO b x 2\n SC b x 7', [0, 7]],
  ])('reads the bound %j', (lines, bounds) => {
    expect(read(mps(`BOUNDS\n ${lines}`), { relax: true }).bounds[0]).toEqual(bounds);
  });

  it('takes the objective that OBJNAME names, and the first of several sets with a warning', () => {
    expect(read(FREE.replace('OBJSENSE\n    MAX', 'OBJSENSE MAXIMIZE\nOBJNAME notes'))).toMatchObject({
      maximize: true,
      f: 9,
    });
    const twice = mps('RHS\n a r 1\n b r 2');
    expect(read(twice).sides).toEqual([[-INF, 1]]);
    expect(readProblem(twice).warnings).toEqual([expect.stringMatching(/'a' is used/)]);
  });

  it('bounds a marked column by 1 only if BOUNDS does not mention it', () => {
    const text = mps('BOUNDS\n LO b y 2').replace('COLUMNS\n', "COLUMNS\n m 'MARKER' 'INTORG'\n");
    expect(refusal(text).message).toMatch(/integer variables .* has 2/);
    expect(read(text, { relax: true }).bounds.flat()).toEqual([0, 1, 2, INF]);
  });
});

describe('the LP format', () => {
  it.each([
    ['x <= 4', [0, 4]],
    ['4 >= x', [0, 4]],
    ['x >= -1e30', [-INF, INF]],
    ['x FREE', [-INF, INF]],
    ['x = -2', [-2, -2]],
    ['+infinity >= x >= - 3', [-3, INF]],
    ['x < 4\n x =< 5\n x => 1', [1, 5]],
    ['x <= 4\nBinaries\n x', [0, 1]],
    ['2 <= x <= 4\nsemi-continuous\n x', [0, 4]],
  ])('reads the bound %j', (lines, bounds) => {
    expect(read(lp(`BOUND\n ${lines}`), { relax: true }).bounds[0]).toEqual(bounds);
  });

  it('adds up repeated terms, moves constants, and names rows by their position', () => {
    const text = 'MINIMUM\nS.T.\n 2x+3e1y-x + 1>=4\n c1: - - y <= 1e20\n none: >= -1\n 5 >= x - 1 >= 2\nEND';
    expect(read(text)).toMatchObject({
      names: ['c1_', 'c1', 'none', 'c4'],
      rows: [61, 2, 0, 1],
      // prettier-ignore
      sides: [[3, INF], [-INF, INF], [-1, INF], [3, 6]],
    });
  });

  it('tells names from keywords', () => {
    const text =
      'max\n gen + a[1,2] + b(x/y).c\nsuch that\n gen + bin <= 3\n end: st >= 1\nbounds\n bin free\n gen <= 2\ngen\n bin\nend';
    expect(read(text, { relax: true })).toMatchObject({
      columns: ['gen', 'a[1,2]', 'b(x/y).c', 'bin', 'st'],
      names: ['c1', 'end'],
    });
    expect(refusal(text).message).toMatch(/integer variables .* has 1/);
  });

  it('takes both ways of writing an accent for one name', () => {
    expect(read('min\n caf\u00e9 + cafe\u0301\nend').gradient).toEqual([2]);
  });

  it('warns of a variable that only has bounds', () => {
    expect(readProblem(lp('bounds\n X <= 1')).warnings).toEqual([expect.stringMatching(/'X'.*misspelt/)]);
  });
});

describe('quadratic terms', () => {
  // x + y + x² + 3xy − 2y² at (1, 2).
  it.each([
    mps('QUADOBJ\n x x 2\n x y 3\n y y -4'),
    mps('QMATRIX\n x x 2 y 3\n y x 3\n y y -4'),
    mps('QSECTION obj\n x x 2\n y x 3\n y y -4'),
    mps('QSECTION\n x x 2\n y x 3\n x y 3\n y y -4'),
    mps('ENDATA\nNAME again\nQMATRIX\n x x 2\n x y 3\n y x 3\n y y -4'),
    lp('', 'x + y + [ 2 x ^ 2 + 6 x * y - 4 y^2 ] / 2'),
    lp('', 'x - [4y*y - 2x*y - 4 y*x]/2 + [2 x^2]/2 + y'),
  ])('are halved in the objective (%#)', (text) => {
    expect(read(text)).toMatchObject({ f: 2, gradient: [9, -4], convex: undefined });
  });

  it.each([
    mps('QCMATRIX r\n x x 1\n x y 1.5\n y x 1.5\n y y -2'),
    mps('QSECTION r\n x x 2\n y x 3\n y y -4'),
    lp('').replace('y <= 0', 'y + [ x^2 + 3 x * y - 2 y^2 ] <= 0'),
  ])('make a constraint quadratic (%#)', (text) => {
    expect(read(text)).toMatchObject({ f: 3, rows: [2], jacobian: [[9, -4]], convex: undefined });
    expect(build(text).matrices).toBeUndefined();
  });
});

it.each([
  [mps('SOS\n S1 SOS s 1\n x 1\n y 2\n S2 SOS t\n x 1'), /ordered sets.* has 2/, 0],
  [mps('INDICATORS\n IF r y 1'), /indicator constraints.* has 1/, INF],
  [mps('BOUNDS\n SC b x 1'), /semi-continuous/, 0],
  [lp('sos\n s: S1:: x:1 y:2\n S2 :: x : 1'), /ordered sets.* has 2/, 0],
  [lp('').replace('r:', 'r: y = 1 ->'), /indicator constraints.* has 1/, INF],
  [lp('Generals\n x y'), /integer variables.* has 2/, 0],
])('refuses a discrete condition unless it is relaxed (%#)', (text, message, upper) => {
  expect(refusal(text)).toMatchObject({ code: 'unsupported', message: expect.stringMatching(message) });
  expect(read(text, { relax: true })).toMatchObject({ f: 3, sides: [[-INF, upper]] });
});

it.each([
  [mps(' y s 1'), 8, /row 's' is not in ROWS/],
  [mps(' y r 2'), 8, /already given on line 7/],
  [mps(' z r 1,5'), 8, /write decimals with '.'/],
  [mps(' z r 0x10'), 8, /finite number/],
  [mps(' z r'), 8, /expected a column's name/],
  [mps('RANGE\n r 1'), 8, /RANGES/],
  [mps('RHS\n r 1\n r 2'), 10, /already given on line 9/],
  [mps('RHS\n r -1e30'), 9, /no value of the row 'r'/],
  [mps('BOUNDS\n UP b z 1'), 9, /column 'z' is not in COLUMNS/],
  [mps('BOUNDS\n UP b x'), 9, /no value/],
  [mps('BOUNDS\n LO b x 2\n UP b x 1'), 10, /lower bound 2 and its upper bound 1/],
  [mps('QUADOBJ\n x y 1\n y x 1'), 9, /belongs in QMATRIX/],
  [mps('QMATRIX\n x y 1'), 9, /belongs in QUADOBJ/],
  [mps('QMATRIX\n x y 1\n y x 2'), 9, /is 2 on line 10/],
  [mps('QUADOBJ\n x x 1\n x x 1'), 10, /already given on line 9/],
  [mps('CSECTION c 0 QUAD\n x'), 8, /CSECTION is not supported/],
  [mps('', 'X'), 4, /N, E, L or G/],
  [mps('').replace('NAME', 'OBJNAME r'), 5, /OBJNAME/],
  [lp(' x <= 2 y'), 5, /one number/],
  [lp(' x <= y'), 5, /a number on the right/],
  [lp(' 2 >= x + y'), 5, /belong on the left/],
  [lp(' x y <= 2'), 5, /not 'y'; a name has no blanks/],
  [lp(' x <= 1,5'), 5, /'1,5' is not a number/],
  [lp(' 1,5 x <= 1'), 5, /'1,5' is not a number/],
  [lp(' x + 1.5.2 y <= 1'), 5, /'1.5.2' is not a number/],
  [lp(' 2x <= 1\n 3 2x <= 1'), 5, /'2x' is the name of a variable/],
  [lp(' 3 12 <= 1\n x + 12 <= 1'), 6, /'12' is the name of a variable/],
  [lp(' 1 5 + 1 12 <= 1\nbounds\n 5 <= 12'), 7, /'5' and '12' are both variables/],
  [lp('bounds\n 0 <= 2x <= 1'), 6, /expected a variable/],
  [lp(' r: x <= 1'), 5, /'r' stands twice/],
  [lp(' x * y <= 1'), 5, /square brackets/],
  [lp(' [ x ^ 3 ] <= 1'), 5, /exponent 2/],
  [lp('', '[ x ^ 2 ]'), 2, /'\/ 2'/],
  [lp('bounds\n 2 x <= 1'), 6, /no coefficient/],
  [lp('bounds\n x <= -1'), 6, /lower bound 0 and its upper bound -1/],
  [lp('General Constraints\n g: x = MAX ( y , 1 )'), 5, /not supported/],
])('names the line and the cause of a fault (%#)', (text, line, message) => {
  expect(refusal(text)).toMatchObject({ place: { line }, reason: expect.stringMatching(message) });
});

it('reads names that begin with a digit, where a coefficient stands before them', () => {
  const names = ['1x', '12', '0', '1.2.3', '1E5', '7', '.5a'];
  const text = `min
 obj: +1 1x -2 12 +3 0 +4 1.2.3 +5
 1E5 +6 7 +7 .5a + [ +2 1x * 12 +4 7 * 7 ]/2 +100
st
 1.1.1: +1 1x +2x <= +4
 3 12 >= 1
bounds
 1x <= 5
 0 <= 12 <= 7
 0 free
 1.2.3 = 2
 -3 <= 1E5
 7 <= +12
 7 <= .5a
general
 12 1x
end
`;
  const lettered = `min
 a - 2 b + 3 c + 4 d + 5 e + 6 f + 7 g + [ 2 a * b + 4 f ^ 2 ]/2 + 100
st
 1.1.1: a + 2 x <= 4
 3 b >= 1
bounds
 a <= 5
 b <= 7
 c free
 d = 2
 e >= -3
 f <= 12
 g >= 7
end
`;
  const options = { file: 'a.lp', relax: true };
  expect(read(text, options)).toEqual({ ...read(lettered, options), columns: [...names, 'x'] });
  expect(readProblem(text, options).warnings).toContainEqual(expect.stringMatching(/digit.*'1x' and 6 more/));
});

it("says that lp_solve's files are in another format", () => {
  expect(refusal('max: 3x + 2y;\nc: x + y <= 4;\n', { file: 'a.lp' }).message).toMatch(/lp_solve/);
});
