import { readProblem } from '@alm/formats';
import { describe, expect, it } from 'vitest';
import { expression, textNl } from '../../formats/test/nl-files.js';
import { compile, createModel, solve } from '../src/index.js';

const WARNED = [expect.stringMatching(/^floor, ceil, round or sign is applied to a variable/)];
const variables = { x: { start: 0.3 } };

describe.each(['floor', 'ceil', 'round', 'sign'] as const)('%s', (name) => {
  it.each([
    { minimize: `(x - 2.2)^2 + ${name}(x / 10)` },
    { minimize: `abs(x - 2.2) + ${name}(x / 10)` },
    { minimize: '(x - 2.2)^2', constraints: [`${name}(exp(x)) <= 100`] },
  ])('of a variable draws one warning (%#)', (model) => {
    expect(solve({ variables, ...model }).warnings).toEqual(WARNED);
  });

  it('of a parameter draws none, whether or not that can change', () => {
    const model = { parameters: { p: 2.2 }, variables, minimize: `(x - ${name}(2 * p))^2` };
    expect([solve(model).warnings, solve(compile(model)).warnings]).toEqual([[], []]);
  });

  it('draws one in the builder, but only if the model uses it', () => {
    const model = createModel();
    const x = model.variable('x', variables.x);
    const step = model.call(name, x);
    const misfit = x.minus(model.call(name, model.parameter('p', 2.2))).pow(2);
    model.minimize(misfit);
    expect(solve(model.compile()).warnings).toEqual([]);
    model.constrain('step', step.atMost(100));
    expect(solve(model.compile()).warnings).toEqual(WARNED);
  });
});

it.each([
  ['floor', 'o13 v0', WARNED],
  ['ceil', 'o14 v0', WARNED],
  ['round', 'o57 v0 n0', WARNED],
  ['trunc', 'o58 v0 n0', WARNED],
  ['floor of a number', 'o13 n2.5', []],
  ['a comparison', 'o35 o22 v0 n5 n0 n1', []],
])('%s in an .nl file draws the right warnings', (_, term, warnings) => {
  const file = textNl({ variables: 1 }, [['O', 0n, 0n], ...expression(`o0 o5 v0 n2 ${term}`), ['b'], ['3']]);
  expect(solve(readProblem(file).build()).warnings).toEqual(warnings);
});
