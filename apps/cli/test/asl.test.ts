import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readProblem } from '@alm/formats';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { binaryNl, expression, textNl } from '../../../packages/formats/test/nl-files.js';
import { alm } from './run.js';
import { ENDINGS, stub, TWO_OBJECTIVES } from './stubs.js';

const INCLUDE = '-I/usr/include/ampl-netlib-solvers';
const missing =
  !process.env.ALM_REQUIRE_ASL && spawnSync('gcc', [INCLUDE, '-E', '-'], { input: '#include "asl.h"' }).status !== 0;
if (missing) {
  process.stderr.write('Skipped: these comparisons need gcc and the AMPL Solver Library (libamplsolver-dev).\n');
}

const near = (value: number) => expect.closeTo(value, 4);

/** Zero, halves, decimals that no double holds, the ends of domains, and sizes that overflow. */
// prettier-ignore
const AWKWARD = [
  0, 1e-20, 0.005, 0.125, 0.29, 0.49999999999999994, 0.5, 1, 1.005, 1.5, 2, 2.5, 2.675, 3, 15, 25, 99.5, 710, 1234.5678,
  1e15 + 0.5, 1e23,
].flatMap((size) => [size, -size]);

/** A formula in v0 and v1, the relative error allowed, and the points at which the two should agree. */
type Comparison = [formula: string, tolerance: number, comparable?: (a: number, b: number) => boolean];

/** The library's `round` and `trunc` go wrong on a number below the last place: to it, round(1, −1) is 10. */
const reachesPlace = (a: number, places: number) =>
  Math.abs(places) <= 25 && (a === 0 || Math.abs(a) >= 10 ** -Math.trunc(places));
const exact = (operands: string, codes: number[]) => codes.map((code): Comparison => [`o${code} ${operands}`, 0]);

const COMPARISONS: Comparison[] = [
  ...exact('v0', [13, 14, 15, 16, 34, 39, 77]),
  ...exact('v0 v1', [0, 1, 2, 3, 4, 6, 20, 21, 22, 23, 24, 28, 29, 30, 55, 62, 63, 66, 67, 68, 69, 73]),
  ...exact('3 v0 v1 n1', [11, 12, 54, 59, 60, 70, 71]),
  ...exact('v0 v1 n1', [35, 72]),
  ...[37, 38, 40, 41, 42, 43, 44, 45, 46, 49, 51, 52, 53].map((code): Comparison => [`o${code} v0`, 1e-14]),
  // A variable at −0 is the same point as one at 0 here, while the library's atan2 tells them apart.
  ['o48 v0 v1', 1e-14, (a, b) => !Object.is(a, -0) && !Object.is(b, -0)],
  // Its atanh and asinh go by logarithms, which lose digits near 0, and its powers go wrong for huge exponents.
  ['o47 v0', 1e-14, (a) => Math.abs(a) > 0.1],
  ['o50 v0', 1e-14, (a) => Math.abs(a) > 0.1],
  ['o5 v0 v1', 1e-13, (_, b) => Math.abs(b) < 100],
  ['o5 v0 n0.5', 1e-14],
  ['o5 v0 n-3', 1e-14],
  ['o56 v0 v1', 0, (_, digits) => Math.abs(digits) <= 25],
  ['o57 v0 v1', 0, reachesPlace],
  ['o58 v0 v1', 0, reachesPlace],
  // Its piecewise-linear terms jump at 0 if the nearest breakpoint below is not 0 itself.
  ['o64 4 n-2 n-1 n1 n0 n3 n2 n4 v0', 1e-14],
];

describe.skipIf(missing)('the AMPL Solver Library', () => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'alm-asl-'));
    for (const name of ['read-sol', 'evaluate']) {
      const source = fileURLToPath(new URL(`fixtures/${name}.c`, import.meta.url));
      execFileSync('gcc', [INCLUDE, source, '-o', join(folder, name), '-lamplsolver', '-lm', '-ldl']);
    }
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  async function readBack(nl: string | Uint8Array, options = 'tol=1e-8') {
    const path = join(folder, 'p');
    writeFileSync(`${path}.nl`, nl);
    rmSync(`${path}.sol`, { force: true });
    await alm([path, '-AMPL', options]);
    return JSON.parse(execFileSync(join(folder, 'read-sol'), [path], { encoding: 'utf8' }));
  }

  it.each([1, -1])('finds the optimum, and duals that make the Lagrangian stationary (sense %i)', async (sense) => {
    expect(await readBack(stub({ maximize: sense < 0 }))).toEqual({
      code: 0,
      x: [near(4), near(3)],
      y: [near(6 * sense)],
      objective: near(10 * sense),
      reduced: [near(0), near(-4 * sense)],
    });
  });

  it.each(ENDINGS)('reads %s as %i', async (_, code, nl, options) => {
    expect(await readBack(nl, options)).toMatchObject({ code, x: { length: 2 }, y: { length: 1 } });
  });

  it.each(['g', 'g3 0 3 0 1e-7', 'g9 2 1 0 0 20240101 0 4 0 496'])(
    'reads the answer to the options %s',
    async (options) => {
      expect(await readBack(stub({ options }))).toMatchObject({ code: 0, x: [near(4), near(3)], y: [near(6)] });
    },
  );

  it.each([0, 2])('reads the answer to objno=%i', async (objno) => {
    expect(await readBack(TWO_OBJECTIVES, `objno=${objno}`)).toMatchObject({ code: 0, x: { length: 2 } });
  });

  it.each(COMPARISONS)('gives %s the same values', (formula, tolerance, comparable = () => true) => {
    // prettier-ignore
    const nl = textNl({ variables: 2, gradient: 2 }, [
      ['O', 0n, 0n], ...expression(formula), ['b'], ['3'], ['3'], ['k', 1n], ['', 0n], ['G', 0n, 2n], ['', 0n, 0], ['', 1n, 0],
    ]).replace('\n 0 0\n 0 0\n 0 0 0\n', '\n 0 1\n 0 0\n 0 2 0\n');
    writeFileSync(join(folder, 'e.nl'), nl);
    const seconds = formula.includes('v1') ? AWKWARD : [0];
    const points = AWKWARD.flatMap((a) => seconds.filter((b) => comparable(a, b)).map((b) => [a, b]));
    const input = points
      .map((point) => point.map((entry) => (Object.is(entry, -0) ? '-0' : entry)).join(' '))
      .join('\n');
    const printed = execFileSync(join(folder, 'evaluate'), [join(folder, 'e')], { input, encoding: 'utf8' });
    const theirs = printed.trim().split('\n').map(Number);
    expect(theirs).toHaveLength(points.length);
    const problem = readProblem(nl).build();
    const differing = points
      .map((at, k) => ({ at, ours: problem.evaluate(Float64Array.from(at), new Float64Array(0)), asl: theirs[k] }))
      .filter(({ ours, asl }) =>
        Number.isFinite(asl) ? !(Math.abs(ours - asl) <= tolerance * Math.abs(asl)) : Number.isFinite(ours),
      );
    expect(differing).toEqual([]);
  });

  it('reads the answer to a binary file without constraints', async () => {
    // prettier-ignore
    const nl = binaryNl({ variables: 1, gradient: 1 }, [
      ['O', 0n, 0n], ...expression('n0'), ['b'], ['2', 1.5], ['k', 0n], ['G', 0n, 1n], ['', 0n, 2],
    ], true);
    expect(await readBack(nl)).toEqual({ code: 0, x: [near(1.5)], y: [], objective: near(3), reduced: [2] });
  });
});
