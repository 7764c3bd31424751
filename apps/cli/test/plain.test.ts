import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { isPlain } from '../src/plain.js';

const home = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'alm-plain-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('a plain solve', () => {
  it.each([
    ['--json a.yaml --phi cubic --lambda -1 --set=n=3 --no-scaling', true],
    ['a.yaml --all --csv x=a.csv --sensitivity r --no-polish --no-conflict', true],
    ['a.yaml --plugin ./mine.js', false],
    ['a.yaml --output=a.json', false],
    ['a.yaml --report a.html', false],
    ['a.yaml --jobs 2', false],
    ['a.yaml --inner numeric', false],
    ['a.yaml --inner=numeric:maxSteps=5', false],
    ['a.yaml --a-flag-of-a-later-release', false],
  ])('%s: %s', (words, plain) => expect(isPlain(words.split(' '))).toBe(plain));

  it('gets bytecode that this Node accepts', () => {
    const script = `console.log(require(${JSON.stringify(join(home, 'bin/load-plain.js'))}).loadPlain().script.cachedDataRejected)`;
    expect(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' }).stdout).toBe('false\n');
  });

  it.each([
    ['its bytecode', () => undefined],
    ['the bytecode of another Node', (file: string) => writeFileSync(file, Buffer.alloc(4096, 7))],
    ['no bytecode', (file: string) => rmSync(file)],
  ])('needs no other package, with %s', (name, change) => {
    const copy = join(folder, name);
    for (const part of ['bin', 'dist/plain.cjs', 'dist/plain.bytecode'])
      cpSync(join(home, part), join(copy, part), { recursive: true });
    expect(() => createRequire(join(copy, 'bin/alm.js')).resolve('../dist/index.js')).toThrow();
    change(join(copy, 'dist/plain.bytecode'));
    writeFileSync(join(copy, 'a.yaml'), 'variables:\n  θ: {}\nminimize: (θ − 3)^2\nconstraints:\n  - θ ≤ 1\n');
    const run = spawnSync(process.execPath, ['bin/alm.js', 'solve', '--json', 'a.yaml'], {
      cwd: copy,
      encoding: 'utf8',
    });
    expect(run).toMatchObject({ status: 0, stderr: '' });
    expect(JSON.parse(run.stdout).values).toEqual({ θ: expect.closeTo(1, 5) });
  });
});
