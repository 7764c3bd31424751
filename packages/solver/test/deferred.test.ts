import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

/** Runs a program on the built package, and tells what it printed and whether the deferred parts were loaded. */
function run(type: 'module' | 'commonjs', body: string) {
  const header =
    type === 'module'
      ? "import * as alm from '@alm/solver'; import { createRequire } from 'node:module'; const { cache } = createRequire(import.meta.url);"
      : "const alm = require('@alm/solver'); const { cache } = require;";
  const program = `${header}
    const model = { variables: { x: { lower: -9, upper: 9 } }, minimize: 'sum((x - [2, 4])^2)', constraints: ['x <= 1'] };
    const value = ${body};
    console.log(JSON.stringify({ value, loaded: Object.keys(cache).some((file) => /[\\\\/]deferred\\.cjs$/.test(file)) }));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], { cwd, encoding: 'utf8' }));
}

it.each(['module', 'commonjs'] as const)('loads the rarer parts only when one is used, as %s', (type) => {
  const ten = expect.closeTo(10, 4);
  expect(run(type, "[alm.solve(model).objective, alm.builtins().names('phi').includes('cubic')]")).toEqual({
    value: [ten, true],
    loaded: false,
  });
  expect(run(type, "alm.solve(model, { phi: 'cubic' }).objective")).toEqual({ value: ten, loaded: true });
  expect(run(type, "alm.solve(model, { inner: 'global' }).certified")).toEqual({ value: true, loaded: true });
});
