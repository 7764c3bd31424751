import { compile } from '@alm/model';
import { describe, expect, it } from 'vitest';
import { readProblem } from '../src/index.js';

const read = (text: string, parameters = {}) => readProblem(text, { file: 'm.yaml', parameters });
const objectiveOf = (text: string, parameters = {}) => {
  const problem = read(text, parameters).build();
  return problem.evaluate(problem.start, new Float64Array(4));
};
const withData = (data: string) =>
  `parameters:\n  n: 3\n  a: ${data}\nvariables: { x: { start: 3 } }\nminimize: sum(a)`;
const VARIABLES = 'variables: { x: { start: 3 } }\n';

describe('a formula that YAML would change', () => {
  it.each([
    ['minimize:\n  - x^2', /m.yaml:3:3: a line that begins with '- ' is an item of a list/],
    ['maximize:\n- x^2\n- x', /m.yaml:3:1: a line that begins with '- '/],
    ['minimize: x\nconstraints:\n  c:\n    - x <= 1', /m.yaml:5:5: a line that begins with '- '/],
    ['minimize: !x + 1', /m.yaml:2:11: YAML takes '!x' for a tag/],
    ['minimize: ! x + 1', /m.yaml:2:11: YAML takes '!' for a tag/],
    ['minimize: x\nconstraints:\n  - !x + 1 <= 2', /m.yaml:4:5: YAML takes '!x' for a tag/],
    ['minimize: &x + 1', /m.yaml:2:11: YAML takes '&x' for an anchor/],
  ])('is refused: %j', (text, reason) => {
    expect(() => read(VARIABLES + text)).toThrow(reason);
  });

  it.each([
    ['minimize:\n  -x^2', -9],
    ['minimize: x\n  - x^2', -6],
    ['minimize: "- x^2"', -9],
    ['minimize: !!str x + 1', 4],
    ['minimize: x\nconstraints:\n  <<:\n    - { c: x <= 1 }', 3],
  ])('is read when it is clear: %j', (text, objective) => {
    expect([objectiveOf(VARIABLES + text), read(VARIABLES + text).warnings]).toEqual([objective, []]);
  });

  it.each([
    ['!!python/tuple [1, 2]', 3, /^line 3: unresolved tag: !!python\/tuple/],
    ['\n    - n^2', 9, /^line 4: a line that begins with '- '/],
    ['[n -1, 2]', 4, /^line 3: .* is a comma missing before '-1'/],
  ])('draws a warning where it may be meant: %j', (data, sum, warning) => {
    expect([objectiveOf(withData(data)), read(withData(data)).warnings]).toEqual([
      sum,
      [expect.stringMatching(warning)],
    ]);
  });
});

describe('commas in data', () => {
  const unclear = [
    ['[1, 2\n    -3, 4]', /is a comma missing before '-3'/],
    ['[1, 2\n    - 3, 4]', /is a comma missing before '- 3'/],
    ['[1 -2 -3]', /is a comma missing before '-2'/],
    ['[1/3 -2/3, 1e-3]', /is a comma missing before '-2\/3'/],
    ['[[1.5e3 +2], [3]]', /is a comma missing before '\+2'/],
    ['[1,000,2,000]', /'1,000' looks like one number/],
    ['[1,2,3,4,5,6,7,8,9,10,11,12,050]', /'12,050' looks like one number/],
    ['[-0,05,1,5]', /'-0,05' looks like one number/],
    ['[1,234.5, 2,345.5]', /'1,234.5' may be one number or two/],
    ['[0,5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]', /'0,5' may be one number or two/],
    [`[${'[1, 2, 3], '.repeat(20)}[1,5, 2]]`, /'1,5' may be one number or two/],
  ] as const;

  it.each(unclear)('are refused in a file and in a formula: %j', (data, reason) => {
    expect(() => read(withData(data))).toThrow(reason);
    expect(() => read(withData(data))).toThrow(/^m.yaml:[34]:\d+: /);
    expect(() => compile({ variables: { x: {} }, minimize: `x * sum(${data})` })).toThrow(reason);
  });

  it.each(['1 -2 -3', '\n    - 1 -2\n    - 3 -4'])('are missed outside brackets too: %j', (data) => {
    expect(() => read(withData(data))).toThrow(/is a comma missing before '-2'/);
  });

  it('are refused in JSON too', () => {
    expect(() => read('{"parameters": {"a": [0,5, 1,5]}}')).toThrow(/m.yaml:1:23: '0,5' may be/);
  });

  it.each([
    ['[n - 1, 2]', 4],
    ['[5 - 1, 2-1, 2 * -3, 2^-1, (1 -2)]', -1.5],
    ['[1,500,2,500]', 1003],
    ['[08,09,10,01]', 28],
    ['[1,0.5,0,0]', 1.5],
    ['[1, 2, # not 1,000, nor 0,5, either\n    3]', 6],
    ['100\n    - 25', 75],
  ])('are read when they are clear: %j', (data, sum) => {
    expect([objectiveOf(withData(data)), read(withData(data)).warnings]).toEqual([sum, []]);
  });
});

describe('the micro sign and the Greek mu', () => {
  const [MICRO, MU] = ['\u00b5', '\u03bc'];

  it('are one name', () => {
    const text = `parameters: { ${MICRO}: 2 }\n${VARIABLES}minimize: ${MU} * x`;
    expect([objectiveOf(text), objectiveOf(text, { [MU]: 5 })]).toEqual([6, 15]);
    const problem = compile(
      { parameters: { [MU]: 2 }, variables: { x: {} }, minimize: MICRO },
      { changeable: [MICRO] },
    );
    expect(problem.setParameters({ [MICRO]: 7 }).evaluate(problem.start, new Float64Array(0))).toBe(7);
  });

  it('stay two in a model that declares both', () => {
    expect(objectiveOf(`parameters: { ${MICRO}: 2, ${MU}: 7 }\n${VARIABLES}minimize: ${MU} - ${MICRO}`)).toBe(5);
  });

  it('are not the only letters that look alike, and a refusal tells others apart', () => {
    expect(() => objectiveOf(`${VARIABLES}minimize: \u0445^2`)).toThrow(/'x'\? It has U\+0078 in place of U\+0445/);
  });
});
