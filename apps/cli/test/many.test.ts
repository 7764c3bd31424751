import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { MAX_HELD_ROWS } from '../src/many/csv.js';
import { readGrid } from '../src/many/grid.js';
import { alm } from './run.js';

// The greatest sum within a ball of squared radius r is √(n·r).
const ball =
  'parameters: { n: 2, r: 1 }\nvariables: { x: { size: n } }\nmaximize: sum(x)\nconstraints:\n  ball: sum(x^2) <= r';
const files = {
  'ball.yaml': ball,
  'small.dat-s': '1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n',
  'typo.yaml': ball.replace('sum(x)', 'sum(y)'),
  'phi.yaml': ball.replace('sum(x^2) <= r', '{ formula: sum(x^2) <= r, phi: hrp }'),
  'cone.yaml': ball.replace('sum(x^2) <= r', 'lorenz(x)'),
  'none.yaml': ball.replace('r: 1', 'r: -1'),
};

describe('alm solve --jobs', () => {
  // As a table, a file that the solver refuses has had its heading printed only where it is solved in place.
  test.each(['--json --trace cone.yaml', '--box=-1,0.5'])(
    'prints what it prints without, in the same order: %s',
    async (flags) => {
      const words = `solve ${flags} absent.nl ball.yaml small.dat-s typo.yaml phi.yaml none.yaml ball.yaml`;
      const timeless = ({ code, out, err }: Awaited<ReturnType<typeof alm>>) => ({
        code,
        err,
        out: out.replace(/"seconds":[^,}]+|, [\d.e-]+ s\b/g, ''),
      });
      const alone = timeless(await alm(words, files));
      expect(alone.out).toContain('optimal');
      expect(timeless(await alm(`${words} --jobs 2`, files))).toEqual(alone);
    },
  );

  test("loads the command's plugins in the threads, where one that exits fails only its own file", async () => {
    const plugin = `export default { name: 'fatal', contract: 1, phi: { fatal: () => process.exit(9) } };`;
    const given = { ...files, 'fatal.mjs': plugin, 'fatal.yaml': files['phi.yaml'].replace('hrp', 'fatal') };
    const { records } = await alm(
      'solve --json --jobs 1 --plugin fatal.mjs --inner numeric fatal.yaml ball.yaml',
      given,
    );
    expect(records()).toMatchObject([
      { status: 'error', code: 'worker-died', message: 'fatal.yaml: its worker died: it exited with code 9' },
      { objective: expect.closeTo(Math.SQRT2, 3) },
    ]);
  });

  test('without it, neither the pool nor BullMQ is loaded', async () => {
    const [command, model] = ['../bin/alm.js', '../../../examples/models/can.yaml'].map((path) =>
      fileURLToPath(new URL(path, import.meta.url)),
    );
    const loaded = async (...flags: string[]) => {
      const env = { ...process.env, NODE_DEBUG: 'esm' };
      return (await promisify(execFile)(process.execPath, [command, 'solve', model, ...flags], { env, maxBuffer: 1e8 }))
        .stderr;
    };
    const [without, pooled] = await Promise.all([loaded(), loaded('--jobs', '1')]);
    expect(without).not.toMatch(/bullmq|parallel\/dist/);
    expect(pooled).toMatch(/parallel\/dist/);
    expect(pooled).not.toMatch(/bullmq/);
  });
});

describe('alm sweep', () => {
  test('writes a grid as JSON lines', async () => {
    const { code, records } = await alm('sweep ball.yaml --json --vary n=2,8 --vary r=2:8:2 --jobs 2', files);
    const expected = [
      [2, 2, 2],
      [2, 8, 4],
      [8, 2, 4],
      [8, 8, 8],
    ];
    expect(records()).toMatchObject(
      expected.map(([n, r, value]) => ({ parameters: { n, r }, objective: expect.closeTo(value, 4) })),
    );
    expect(code).toBe(0);
  });

  test('writes CSV in which no text is a formula, and goes on past a value that is refused', async () => {
    const { code, out } = await alm('sweep ball.yaml --jobs 1 --vary r=@x,-n+10,-1', files);
    const rows = out.trimEnd().split('\n');
    expect(rows).toEqual([
      'r,status,objective,x,iterations,seconds,message',
      expect.stringMatching(/^'@x,error,,,,,"?ball\.yaml: parameters\.r/),
      expect.stringMatching(/^'-n\+10,optimal,[\d.]+,"\[[\d.]+,[\d.]+\]",\d+,/),
      expect.stringMatching(/^-1,infeasible,/),
    ]);
    expect(Number(rows[2].split(',')[2])).toBeCloseTo(4, 4);
    expect(code).toBe(2);
  });

  test.each(['status', 'objective', 'iterations', 'seconds', 'message'])(
    'gives a parameter or variable named %s a title of its own',
    async (name) => {
      async function firstRow(parameter: string, variable: string) {
        const minimize = `(${variable} - 2 * ${parameter})^2 + 1`;
        const model = JSON.stringify({ parameters: { [parameter]: 0 }, variables: { [variable]: {} }, minimize });
        const { out } = await alm(`sweep m.json --jobs 1 --vary ${parameter}=3`, { 'm.json': model });
        const [titles, cells] = out.split('\n').map((line) => line.split(','));
        expect(cells.slice(0, 2)).toEqual(['3', 'optimal']);
        expect(cells.slice(2, 4).map(Number)).toEqual([expect.closeTo(1, 4), expect.closeTo(6, 4)]);
        return titles.join();
      }
      expect(await firstRow('a', name)).toBe(`a,status,objective,values.${name},iterations,seconds,message`);
      expect(await firstRow(name, 'x')).toBe(`parameters.${name},status,objective,x,iterations,seconds,message`);
    },
  );

  describe('when many of its first points fail', () => {
    // A size below zero is refused, so only the last point, n = 1, is sure to be solved.
    const count = MAX_HELD_ROWS + 10;
    const words = `sweep ball.yaml --jobs 1 --vary n=${2 - count}:1:${count}`;

    test('prints their rows without waiting for a result, and still has columns for the variables', async () => {
      const { out, err, flushed } = await alm(words, files);
      expect(flushed.findIndex(Boolean)).toBe(MAX_HELD_ROWS);
      const rows = out.trimEnd().split('\n');
      expect(rows).toHaveLength(count + 1);
      expect(rows[0]).toBe('n,status,objective,x,iterations,seconds,message');
      expect(JSON.parse(rows[count].split(',')[3])).toEqual([expect.closeTo(1, 4)]);
      expect(err).toBe('');
    });

    test("says that a variable has no column, if the model's own values fail too", async () => {
      const { out, err } = await alm(words, { 'ball.yaml': ball.replace('n: 2', 'n: -1') });
      expect(out).toMatch(/^n,status,objective,iterations,seconds,message\n/);
      expect(err).toBe("alm: ball.yaml: warning: 'x' has no column; --json gives its values\n");
    });
  });

  test('takes the micro sign for the Greek letter mu', async () => {
    const model = JSON.stringify({ parameters: { '\u03bc': 0 }, variables: { x: {} }, minimize: '(x - \u03bc)^2' });
    const { records } = await alm('sweep m.json --json --jobs 1 --vary \u00b5=2,3', { 'm.json': model });
    expect(records()).toMatchObject([2, 3].map((x) => ({ values: { x: expect.closeTo(x, 4) } })));
  });

  test('reads lists and ranges', () => {
    expect(readGrid(['a=0:0.4:5', 'b=1e-2:100:5:log', 'θ = [1, 2], max(1, 2), −3'])).toEqual({
      a: [0, 0.1, 0.2, 0.3, 0.4],
      b: [0.01, 0.1, 1, 10, 100],
      θ: ['[1, 2]', 'max(1, 2)', -3],
    });
    expect(readGrid(['a=1d-1, 2.5,3.5, –1', 'w=[1,2], [3,4]', 'b=1D0:2D0:2'])).toEqual({
      a: [0.1, 2.5, 3.5, -1],
      w: ['[1,2]', '[3,4]'],
      b: [1, 2],
    });
  });
});

test.each([
  ['sweep ball.yaml', 'what to vary'],
  ['sweep ball.yaml --vary rr=1,2', "Did you mean 'r'?"],
  ['sweep ball.yaml --vary r=1:2', 'FROM:TO:COUNT'],
  ['sweep ball.yaml --vary r=0:2:3:log', 'ends above 0'],
  ['sweep ball.yaml --vary r=1,,2', 'a value is missing'],
  ['sweep ball.yaml --vary r=1,2 --set r=3', 'also given to --set'],
  ['sweep ball.yaml --vary \u00b5=1,2 --set \u03bc=3', 'also given to --set'],
  ['sweep ball.yaml --vary \u00b5=1,2 --vary \u03bc=3,4', 'is varied twice'],
  ['sweep small.dat-s --vary r=1,2', 'only model files have parameters'],
  ['solve ball.yaml --jobs 0', '--jobs: must be a whole number, at least 1'],
  ['solve ball.yaml --batch b', '--batch: needs --redis'],
  ['worker', 'alm worker --redis URL'],
])('alm %s is refused', async (words, message) => {
  expect(await alm(words, files)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
});
