import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, describe, expect, it } from 'vitest';
import { home, installedVersion } from '../src/home.js';
import { Child } from '../src/process/child.js';
import { runCommand } from '../src/process/command.js';
import { writeNl } from '../src/writers/nl.js';

const folder = mkdtempSync(join(tmpdir(), 'alm-bench-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** max a + b with a + 2b ≤ 4 and 0 ≤ a ≤ 2, as a minimum of −3. */
const linear = writeNl({
  variables: [{ lower: 0, upper: 2 }, {}],
  objective: {
    linear: [
      [0, -1],
      [1, -1],
    ],
  },
  rows: [
    {
      linear: [
        [0, 1],
        [1, 2],
      ],
      upper: 4,
    },
  ],
});
writeFileSync(join(folder, 'linear.nl.gz'), gzipSync(linear));
writeFileSync(join(folder, 'broken.nl'), 'g3 1 1 0\n');
writeFileSync(join(folder, 'reference.csv'), 'file,status,objective\nlinear.nl,optimal,-3\n');

const bench = (...words: string[]) =>
  spawnSync(process.execPath, [home('bin', 'bench.js'), ...words, '--out', join(folder, 'out')], { encoding: 'utf8' });
const written = (name: string) => readFileSync(join(folder, 'out', name), 'utf8');
const records = (name: string): Record<string, string>[] => parse(written(name), { columns: true });

describe('the built command', () => {
  it('solves a folder with the peers from npm that are installed, past a broken file', () => {
    const packages = { alm: '@alm/solver', slsqp: 'nlopt-js', clarabel: 'cvxjs', scs: 'scs-solver' };
    const run = bench('--folder', folder, '--only', Object.keys(packages).join(), '--repeat-for', '0');
    expect(run).toMatchObject({ status: 0, stdout: `${written('problems.md')}\n` });
    const installed = Object.entries(packages).filter(([, name]) => installedVersion(name));
    expect(records('problems-runs.csv')).toMatchObject([
      { Problem: 'broken.nl', Verdict: 'unsolved', Status: expect.stringMatching(/^error: .*broken\.nl/) },
      ...installed.map(([Solver]) => ({ Problem: 'linear.nl', Solver, Verdict: 'solved' })),
    ]);
    for (const [peer] of installed.slice(1)) expect(written(`profile-${peer}.svg`)).toContain(`>${peer}</text>`);
  });

  it('solves it from plain functions, and with a given Φ', () => {
    expect(bench('functions', 'phi', '--folder', folder, '--prefix', 'lin', '--only', 'cubic').status).toBe(0);
    expect(records('functions-runs.csv')).toMatchObject([{ Problem: 'linear.nl', Reached: 'yes' }]);
    expect(records('phi-summary.csv')).toMatchObject([{ Φ: 'cubic', Problems: '1', Solved: '1' }]);
  });

  it("splits a solve's time into phases, each of which is seen", () => {
    expect(bench('phases', '--folder', folder, '--prefix', 'lin').status).toBe(0);
    const [row] = records('phases-runs.csv');
    expect(row).toMatchObject({ Problem: 'linear.nl', Status: 'optimal' });
    const shares = ['Set-up', 'Derivatives', 'Ordering', 'Factorisation', 'Substitution', 'Rest'].map((k) => +row[k]);
    for (const share of shares) expect(share).toBeGreaterThan(0);
    expect(+row.Steps).toBeGreaterThan(0);
  });

  it('sets a variant of the rules beside the defaults', () => {
    expect(bench('rules', '--folder', folder, '--prefix', 'lin', '--only', 'textbook').status).toBe(0);
    expect(records('rules-summary.csv')).toMatchObject([
      { Variant: 'defaults', Solved: '1', 'Inner steps': '1' },
      { Variant: 'textbook', Solved: '1', Lost: '0', Won: '0' },
    ]);
  });

  it('finds one objective for each model with kinks and its restatements', () => {
    expect(bench('kinks', '--sizes', '40', '--repeat-for', '0').status).toBe(0);
    expect(records('kinks-runs.csv').map(({ Verdict }) => Verdict)).toEqual(Array(6).fill('solved'));
  });

  it.each([
    ['linear', 'plan', { highs: 'highs', glpk: 'glpk.js', yalps: 'yalps' }],
    ['quadratic', 'port', { quadprog: 'quadprog', highs: 'highs' }],
  ])('solves a %s program beside the peers that are installed', (suite, prefix, peers) => {
    expect(bench(suite, '--prefix', prefix, '--sizes', '60', '--repeat-for', '0').status).toBe(0);
    const installed = Object.entries(peers).flatMap(([name, from]) => (installedVersion(from) ? name : []));
    expect(records(`${suite}-runs.csv`)).toMatchObject(
      ['alm', ...installed].map((Solver) => ({ Solver, Verdict: 'solved' })),
    );
  });

  it("closes the gap of a graph's max-cut relaxation", () => {
    expect(bench('max-cut', '--sizes', '150').status).toBe(0);
    expect(records('max-cut-targets.csv').map(({ Verdict }) => Verdict)).toEqual(['met', 'met', 'met']);
  });

  it('solves the models with long sums', () => {
    expect(bench('sums', '--sizes', '300').status).toBe(0);
    expect(records('sums-runs.csv').map(({ Verdict }) => Verdict)).toEqual(Array(4).fill('solved'));
  });

  it('solves plain functions at size and round a simulation', () => {
    expect(bench('banded', '--sizes', '60,120').status).toBe(0);
    expect(records('banded-runs.csv').map(({ Verdict }) => Verdict)).toEqual(['solved', 'solved']);
    expect(bench('simulations', '--sizes', '1').status).toBe(0);
    const ours = records('simulations-runs.csv').filter(({ Solver }) => Solver === 'ALM');
    expect(ours.map(({ Solved }) => Solved)).toEqual(['3', '3', '3', '1']);
  });

  it.each([
    [['kinks', '--prefix', 'ridge'], /They are lasso, denoising/],
    [['hs17'], /no suite 'hs17'/],
    [['phi'], /needs --folder/],
    [['--time-limit', 'soon'], /--time-limit must be/],
    [['--folder', join(folder, 'missing')], /is not a folder/],
  ])('refuses bad input (%#)', (words, message) => {
    expect(bench(...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

it('a job that hangs or crashes fails alone', async () => {
  const child = new Child(home('test', 'unruly.js'));
  const run = (name: string, seconds: number) => child.run({ name, run: (input: number) => input }, 5, seconds);
  expect(await run('hang', 0.2)).toMatchObject({ failure: 'killed' });
  expect(await run('crash', 50)).toMatchObject({ failure: 'crashed', message: 'ended with exit code 7' });
  expect(await run('answer', 50)).toEqual({ output: 5 });
  child.close();
});

it('so does a native program', async () => {
  expect(await runCommand(process.execPath, ['-e', 'for (;;);'], folder, 0.2)).toMatchObject({ failure: 'killed' });
  expect(await runCommand(join(folder, 'missing'), [], folder, 50)).toMatchObject({ failure: 'crashed' });
});
