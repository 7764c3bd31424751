import type { Result } from '@alm/core';

import { compile, solve } from '@alm/solver';
import { expect, it } from 'vitest';
import { headingOf, inResultUnits, multipliersOf, reportPage, traceOfProblem } from '../src/index.js';
import { traceOfResult } from '../src/trace.js';
import { EMPTY, over } from './labelled.js';

it.each([
  ['# A can of 0.33 l, e.g. for beer. It is tin.\nminimize: x', 'A can of 0.33 l, e.g. for beer'],
  ['---\n# The lowest point\n# of a valley.\nminimize: x', 'The lowest point of a valley'],
  ['# yaml-language-server: $schema=a\nvariables: {}\nmaximize: x + y # gain', 'Maximise x + y'],
  ['{ "variables": { "x": {} }, "minimize": "x^2" }', 'Minimise x^2'],
  ['minimize: >\n  x + y', 'A minimisation in 2 variables'],
  ['g3 1 1 0 # problem', 'A minimisation in 2 variables'],
  [undefined, 'A minimisation in 2 variables'],
])('heads %j with %j', (model, heading) => expect(headingOf(model, { ...EMPTY, x: [0, 0] })).toBe(heading));

it('holds the model and the settings as text', () => {
  const hostile = '</code><img src=x>';
  const html = reportPage([
    { title: '', result: EMPTY, file: hostile, model: hostile, settings: [[hostile, hostile]] },
  ]);
  expect([html.includes('<img'), html.split('&#60;img src=x').length - 1]).toEqual([false, 4]);
});

it('holds every entry, of a long vector and of very many names', () => {
  const pageOf = (result: Result): string => reportPage([{ title: '', result }]);
  const items = Array.from({ length: 3000 }, (_, k) => `item${k}`);
  expect(pageOf(over(items))).toContain('\nitem2999\t3000<');
  expect(pageOf({ ...EMPTY, values: Object.fromEntries(items.map((name, k) => [name, k])) })).toContain(
    '\nitem2999\t2999<',
  );
});

const CLASSICAL = { trace: true, textbook: true, c: 0.5, multipliers: 'damped' };

it("gives a matrix inequality's λ as the entries of its multiplier, with or without the problem", () => {
  const constraints = { cap: 't <= 5', M: 'psd([[t, 1], [1, t]])' };
  const problem = compile({ variables: { t: {} }, minimize: 't', constraints });
  const result = solve(problem, CLASSICAL);
  const expected = [0, -0.5, 0.5, -0.5].map((value) => expect.closeTo(value, 3));
  for (const trace of [traceOfProblem(problem), traceOfResult(result)]) {
    expect(trace.lambda).toEqual(['cap', 'M[0, 0]', 'M[1, 0]', 'M[1, 1]']);
    expect([inResultUnits(result.history, trace).at(-1)?.lambda, multipliersOf(result, trace)]).toEqual([
      expected,
      expected,
    ]);
  }
});

it('shows no entry of λ where it cannot tell which matrix is packed', () => {
  const constraints = { M: 'psd([[t, 1], [1, t]])', caps: '[[t, t], [t, t]] <= 5' };
  const result = solve({ variables: { t: {} }, minimize: 't', constraints }, CLASSICAL);
  expect(inResultUnits(result.history, traceOfResult(result))[0].lambda).toBeUndefined();
});
