import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readProblem, readResult } from '@alm/formats';
import { builtins } from '@alm/solver';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { solveFile } from '../src/solve/file.js';
import { alm } from './run.js';

const fixture = (name: string) =>
  fs.readFileSync(new URL(`../../../packages/formats/test/fixtures/${name}`, import.meta.url), 'utf8');
const files = { 'm.yaml': fixture('model-v1.yaml') };

/** One subproblem, which takes L-BFGS tens of thousands of steps. */
const CHAIN = `variables: { x: { size: 20000, start: -1.2 } }
minimize: sum(100 * (x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)`;

let directory: string;
beforeEach(() => void (directory = fs.mkdtempSync(join(tmpdir(), 'alm-saved-'))));
afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(directory, { recursive: true });
});

describe('--output', () => {
  it('saves what --json prints, and nothing beside it', async () => {
    const { records, left } = await alm('solve m.yaml --json --output r.json', files);
    expect(Object.keys(left)).toEqual(['m.yaml', 'r.json']);
    expect(JSON.parse(left['r.json'])).toMatchObject({ format: 'alm-result', version: 1 });
    expect(records()[0]).toMatchObject(readResult(left['r.json']));
  });

  it('keeps numbers that are not finite', async () => {
    const { left } = await alm('solve m.yaml --output r.json', { 'm.yaml': 'variables: { x: {} }\nminimize: x - inf' });
    expect(readResult(left['r.json'])).toMatchObject({ objective: -Infinity, residuals: { violation: NaN } });
  });

  it('never writes into the old file, and keeps its permissions and the links that lead to it', async () => {
    const [real, held, link] = ['real', 'held', 'link'].map((name) => join(directory, name));
    fs.writeFileSync(real, fixture('result-v1.json'), { mode: 0o600 });
    fs.linkSync(real, held);
    fs.symlinkSync(real, link);
    await alm(['solve', 'm.yaml', '--output', link], files);
    expect(fs.readFileSync(held, 'utf8')).toBe(fixture('result-v1.json'));
    expect(readResult(fs.readFileSync(real)).status).toBe('optimal');
    expect([fs.statSync(real).mode & 0o777, fs.lstatSync(link).isSymbolicLink()]).toEqual([0o600, true]);
  });

  it.each([
    ['m.yaml --output absent/r.json', /absent\/r.json: cannot be written: its folder does not exist/],
    ['--output m.json m.yaml', /m.json: cannot be written: it exists and is not a saved result/],
    ['--output m.yaml m.json', /m.yaml: cannot be written: it exists and is not a saved result/],
    ['m.yaml --output index.html', /is not a saved result/],
    ['m.yaml --report index.html', /index.html: cannot be written: it exists and is not a report/],
    ['m.yaml --output .', /it is a folder/],
    ['m.yaml --output ./m.yaml', /would overwrite the problem/],
    ['m.yaml m.yaml --output r.json', /one file/],
    ['m.yaml --output r.json --jobs 2', /does not go with --jobs/],
    ['absent.yaml --output r.json', /no such file/],
    ['m.yaml --warm-start m.yaml --output r.json', /m.yaml.*must be JSON/],
  ])('refuses %s before it solves or writes', async (words, reason) => {
    const all = { ...files, 'r.json': fixture('result-v1.json'), 'm.json': '{"minimize": 0}', 'index.html': '<p>Mine' };
    const { code, out, err, left } = await alm(`solve ${words}`, all);
    expect(err).toMatch(reason);
    expect([code, out, left]).toEqual([2, '', all]);
  });

  it('replaces an empty file, an earlier result even if cut short, and an earlier report', async () => {
    const first = await alm('solve m.yaml --output r.json --report r.html', { ...files, 'r.json': '', 'r.html': '' });
    const cut = { ...first.left, 'r.json': first.left['r.json'].slice(0, 99) };
    const { code, left } = await alm('solve m.yaml --output r.json --report r.html', cut);
    expect([first.code, code, readResult(left['r.json']).status]).toEqual([0, 0, 'optimal']);
  });

  // Uses the built command: `npm test` builds it first.
  it.each(['SIGINT', 'SIGTERM'] as const)('saves the best point when %s comes inside a subproblem', async (signal) => {
    fs.writeFileSync(join(directory, 'm.yaml'), CHAIN);
    const words = 'solve m.yaml --inner lbfgs --schedule constant:epsilon=1e-9 --output r.json';
    const command = fileURLToPath(new URL('../bin/alm.js', import.meta.url));
    const child = spawn(process.execPath, [command, ...words.split(' ')], { cwd: directory });
    // The heading comes once the command is listening.
    child.stdout.once('data', () => {
      // As in a pipeline, the reader of the output goes too.
      child.stdout.destroy();
      child.kill(signal);
    });
    expect(await once(child, 'exit')).toEqual([1, null]);
    const result = readResult(fs.readFileSync(join(directory, 'r.json')));
    expect(result).toMatchObject({ status: 'aborted', x: { length: 20000 } });
    expect(result.iterations).toBeLessThanOrEqual(1);
  });

  /** Starts the built command with an inner solver whose first step never ends, and waits until it is in that step. */
  async function stuck(step: string) {
    const plugin = `import { writeSync } from 'node:fs';
      const open = ({ problem }) => ({ *minimize({ x }) { writeSync(2, 'stuck'); for (;;) { ${step} } } });
      export default { name: 'stuck', contract: 1, inner: { stuck: () => ({ name: 'stuck', open }) } };`;
    fs.writeFileSync(join(directory, 'stuck.mjs'), plugin);
    fs.writeFileSync(join(directory, 'm.yaml'), 'variables: { x: { start: 3 } }\nminimize: x^2');
    const words = 'solve m.yaml --plugin stuck.mjs --inner stuck --output r.json'.split(' ');
    const command = fileURLToPath(new URL('../bin/alm.js', import.meta.url));
    const child = spawn(process.execPath, [command, ...words], { cwd: directory });
    await Promise.all([once(child.stdout, 'data'), once(child.stderr, 'data')]);
    return child;
  }

  it('saves the last point when Ctrl-C comes inside one long step', async () => {
    const child = await stuck('x[0]++; problem.evaluate(x, new Float64Array(0));');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([1, null]);
    const result = readResult(fs.readFileSync(join(directory, 'r.json')));
    expect(result).toMatchObject({ status: 'aborted', x: [3], objective: 9 });
  });

  it('ends at a second Ctrl-C, even in a step that cannot be broken off', async () => {
    const child = await stuck('');
    const pressing = setInterval(() => child.kill('SIGINT'), 20);
    expect(await once(child, 'exit').finally(() => clearInterval(pressing))).toEqual([null, 'SIGINT']);
  });
});

describe('--warm-start', () => {
  it('resumes a run that was cut short, and saves over its own start', async () => {
    const [cold] = (await alm('solve m.yaml --json', files)).records();
    const first = await alm(`solve m.yaml --max-iterations ${cold.iterations - 1} --output r.json`, files);
    expect(readResult(first.left['r.json']).status).toBe('iteration-limit');
    const { left } = await alm('solve m.yaml --warm-start r.json --output r.json', first.left);
    const resumed = readResult(left['r.json']);
    expect(resumed).toMatchObject({ status: 'optimal', objective: expect.closeTo(23, 4) });
    expect(resumed.innerIterations).toBeLessThan(cold.innerIterations);
  });

  it('keeps its checkpoint when the run from it breaks down', async () => {
    const first = await alm('solve m.yaml --output w.json', { 'm.yaml': 'variables: { x: {} }\nminimize: (x - 2)^2' });
    const broken = { ...first.left, 'm.yaml': 'variables: { x: {} }\nminimize: log(-1 - x^2)' };
    const { code, err, left } = await alm('solve m.yaml --warm-start w.json --output ./w.json', broken);
    expect([code, left]).toEqual([1, broken]);
    expect(err).toMatch(/w.json: warning: left as it was/);
  });

  it('matches variables by name, in a saved result and in values alone', async () => {
    const model = (variables: string) => `variables: { ${variables} }\nminimize: (p - 1)^2 + (q - 5)^2`;
    const { left } = await alm('solve m.yaml --output w.json', { 'm.yaml': model('p: {}, q: {}') });
    for (const start of [left['w.json'], '{ "values": { "p": 1, "q": 5 } }']) {
      const all = { 'w.json': start, 'm.yaml': model('r: { start: 7 }, q: {}, p: {}') };
      const [record] = (await alm('solve m.yaml --json --warm-start w.json --max-iterations 0', all)).records();
      expect(record).toMatchObject({ x: [7, expect.closeTo(5, 5), expect.closeTo(1, 5)], warnings: [] });
    }
  });

  it('starts from a result of version 1, with its multipliers', async () => {
    const all = { ...files, 'r.json': fixture('result-v1.json') };
    const [record] = (await alm('solve m.yaml --json --warm-start r.json --max-iterations 0', all)).records();
    expect(record).toMatchObject({ objective: expect.closeTo(23, 5), multipliers: { disc: expect.closeTo(4, 4) } });
  });

  it("refuses another problem's result, and warns of a constraint that is gone", async () => {
    const saved = { 'r.json': fixture('result-v1.json') };
    const run = (model: string) => alm('solve m.yaml --warm-start r.json', { ...saved, 'm.yaml': model });
    expect((await run('variables: { other: {} }\nminimize: other^2')).err).toMatch(
      /--warm-start: has 6 variables, but .* 1/,
    );
    expect((await run(files['m.yaml'].replace('disc:', 'ball:'))).err).toMatch(/warning: .*multipliers for 'disc'/);
  });
});

describe('--time-limit', () => {
  it('counts the time that building the problem takes', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now++);
    const parsed = readProblem(files['m.yaml']);
    const slow = { ...parsed, build: () => ((now += 60_000), parsed.build()) };
    const host = { directory, terminal: false, out: vi.fn(), err: vi.fn(), flush: vi.fn() };
    const run = (timeLimit: number) =>
      solveFile('m', slow, { timeLimit, registry: builtins() }, host, { table: false });
    const message = expect.stringContaining('time limit of 50 s');
    expect(run(50).result).toMatchObject({ status: 'time-limit', innerIterations: 0, message });
    expect(run(70).result.status).toBe('optimal');
  });
});
