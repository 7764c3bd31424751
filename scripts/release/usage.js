// What a user does first with an installed ALM, however it was installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sandbox } from '../../packages/queue/test/processes.js';
import { commandsOf, expectOutput, forPackages, isProgram, marked, samplesOf } from '../../test/samples.js';
import { readManifest, root } from '../workspace.js';
import { run, tool } from './project.js';

/** The point of the unit disc nearest to (3, 4) is (0.6, 0.8), with the multiplier 4. */
const MODEL = JSON.stringify({
  variables: { x: { size: 2 } },
  minimize: 'sum((x - [3, 4])^2)',
  constraints: { disc: 'sum(x^2) <= 1' },
});

export function expectNearestPoint(result) {
  expect(result).toMatchObject({
    status: 'optimal',
    x: [expect.closeTo(0.6, 4), expect.closeTo(0.8, 4)],
    multipliers: { disc: expect.closeTo(4, 3) },
  });
}

/** Runs a script in the project as Node before 20.19 would, which cannot `require` an ES module, and parses its output. */
export async function script(project, file, text) {
  writeFileSync(join(project, file), text);
  const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
  return JSON.parse(await run(project, process.execPath, ...flags, file));
}

/** Compiles `text` as an ES module and as CommonJS, with any other files, and the declarations that they reach. */
export async function compiles(project, resolution, text, ...others) {
  const files = resolution === 'node16' ? ['typed.mts', 'typed.cts'] : ['typed.ts'];
  for (const file of files) writeFileSync(join(project, file), text);
  const module = resolution === 'node16' ? 'node16' : 'esnext';
  const flags = [
    '--strict',
    '--noEmit',
    '--declaration',
    '--skipDefaultLibCheck',
    '--target',
    'es2022',
    '--module',
    module,
  ];
  return run(project, tool('tsc'), ...flags, '--moduleResolution', resolution, ...files, ...others);
}

/** Follows the README and the tutorial as a reader would. Their programs run as they stand, without a compiler. */
function testTutorial(project, name) {
  const samples = ['README.md', 'docs/tutorial.md'].flatMap(samplesOf);
  const programs = samples.filter(isProgram);
  const imported = (code) => (name === 'alm' ? code : forPackages(code));

  beforeAll(() => {
    for (const { file, code } of samples) if (file) writeFileSync(join(project, file), code);
  });

  test.each(programs)('$place prints what its page says', async (sample) => {
    writeFileSync(join(project, 'try.mjs'), imported(marked(sample.code).code));
    expectOutput(sample, await run(project, process.execPath, 'try.mjs'));
  });

  test.each(commandsOf(samples))('$place: $line', async ({ line }) => {
    expect(await run(project, 'sh', '-c', `node_modules/.bin/${line}`)).toContain('optimal');
  });

  test('compiles against the installed declarations', async () => {
    // The project has no types for Node, so the one function that the samples take from it is declared here.
    const node = "declare module 'node:fs' { export function readFileSync(path: string): Uint8Array; }";
    writeFileSync(join(project, 'node-fs.d.ts'), node);
    for (const { name, code } of programs) writeFileSync(join(project, `${name}.mts`), imported(code));
    expect(await compiles(project, 'node16', '', 'node-fs.d.ts', ...programs.map(({ name }) => `${name}.mts`))).toBe(
      '',
    );
  });
}

/** Declares the tests of a project in which `name` gives `solve`, and which has the command. */
export function testUsage(project, name) {
  const command = join(project, 'node_modules/.bin/alm');

  describe('the tutorial', () => testTutorial(project, name));

  test.each([
    ['use.mjs', `import { solve } from '${name}';`],
    ['use.cjs', `const { solve } = require('${name}');`],
  ])('%s solves a problem', async (file, load) => {
    expectNearestPoint(await script(project, file, `${load} console.log(JSON.stringify(solve(${MODEL})));`));
  });

  test.each(['node16', 'bundler'])("a result's names are typed under %s resolution", async (resolution) => {
    const text = `import { createModel, solve, type Expression } from '${name}';
      const result = solve(${MODEL});
      export const x: number[] = result.values.x;
      // @ts-expect-error There is no such variable.
      result.values.y;
      const model = createModel();
      const t: Expression = model.variable('t');
      model.constrain('least', t.atLeast(1));
      // @ts-expect-error An expression is not a relation.
      model.constrain('bare', t);
      // @ts-expect-error Internals are not declared.
      t.tensor;`;
    expect(await compiles(project, resolution, text)).toBe('');
  });

  test('whatever a call gives back has a type that can be named, as a library built on it needs', async () => {
    const text = `import * as alm from '${name}';
      const model = ${MODEL};
      export const result = alm.solve(model);
      export const { residuals, certificate, history, findings, multipliers } = result;
      export const parts = [alm.builtins(), alm.pointwise(alm.nonnegative(1), [1]), alm.box([0], [1])] as const;
      export const compiled = alm.compile(model);
      export const report = alm.checkDerivatives(compiled);
      export const { mistakes } = report;
      export const relation = alm.createModel().variable('t').atLeast(1);
      const dual = alm.duality(model);
      export const figures = [dual.dualFunction(0, 1), dual.gap(), dual.gap().hypotheses, dual.maximizeDual()] as const;
      export const tests = [dual.saddlePoint([0, 0], 0, 1), dual.penaltyMap(0), dual.analyze()] as const;`;
    expect(await compiles(project, 'node16', text)).toBe('');
  });

  async function alm(...words) {
    for (const file of ['disc.json', 'again.json']) writeFileSync(join(project, file), MODEL);
    const output = await run(project, command, ...words, '--json');
    return output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  }

  test.each(['', '--inner numeric', 'again.json --jobs 2'])('alm solve disc.json %s', async (rest) => {
    const results = await alm('solve', 'disc.json', ...rest.split(' ').filter(Boolean));
    expect(results).toHaveLength(rest.includes('again') ? 2 : 1);
    results.forEach(expectNearestPoint);
  });

  test('the command writes a report and tests axioms', async () => {
    await alm('solve', 'disc.json', '--report', 'report.html');
    expect(readFileSync(join(project, 'report.html'), 'utf8')).toContain('<svg');
    expect(await alm('axioms', 'hpr', '--cone', 'zero')).toMatchObject([{ axioms: { A1: { verdict: 'passed' } } }]);
  });

  test('the command knows its version', async () => {
    const { version } = readManifest(join(root, 'apps/cli'));
    expect(await run(project, command, '-v')).toContain(version);
  });

  test('the command sweeps on a worker of its own, through Redis', { timeout: 120_000 }, async () => {
    const box = sandbox();
    onTestFinished(box.close);
    const { url } = await box.redis();
    const worker = spawn(command, ['worker', '--redis', url, '--jobs', '1'], { cwd: project, stdio: 'ignore' });
    onTestFinished(() => worker.kill('SIGKILL'));
    const died = once(worker, 'exit').then(([code]) => `The worker ended with ${code}.`);
    const model = { parameters: { a: 0 }, variables: { x: {} }, minimize: '(x - a)^2' };
    writeFileSync(join(project, 'sweep.json'), JSON.stringify(model));
    const results = await Promise.race([alm('sweep', 'sweep.json', '--vary', 'a=2,5', '--redis', url), died]);
    expect(results).toMatchObject([{ x: [expect.closeTo(2, 4)] }, { x: [expect.closeTo(5, 4)] }]);
  });

  test("the command loads a user's plugin, on threads too", async () => {
    const plugin = `export default {
      name: 'mine',
      contract: 1,
      penalty: { doubling: () => ({ name: 'doubling', guarantees: [], open: () => ({ c }) => 2 * c }) },
    };`;
    writeFileSync(join(project, 'mine.mjs'), plugin);
    const flags = ['--plugin', './mine.mjs', '--penalty', 'doubling', '--jobs', '2'];
    const results = await alm('solve', 'disc.json', 'again.json', ...flags);
    expect(results).toHaveLength(2);
    results.forEach(expectNearestPoint);
  });
}
