import { seededRandom } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { readProblem } from '../src/index.js';
import { readDocument } from '../src/model-file/document.js';
import { readJson } from '../src/model-file/json.js';
import { parseTree } from '../src/model-file/parse.js';

const count = (length: number) => Array.from({ length }, (_, i) => i + 1);
const asPlain = (data: unknown) => structuredClone(data);

describe('long lists of numbers in YAML', () => {
  it('are read as the YAML library reads them, in every style', () => {
    const random = seededRandom(1);
    const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
    const entry = () =>
      random() < 0.01
        ? pick('n + 1', null, '1, 2')
        : pick(0, -7, random(), 1e30 * random(), -1e-9, Infinity, -Infinity);
    for (let trial = 0; trial < 60; trial++) {
      const [rows, columns] = pick([30, 1], [40, 3], [12, 25], [2, 1100], [600, 2]);
      const data = { a: count(rows).map(() => count(columns).map(entry)), b: { c: count(rows * columns).map(entry) } };
      const style = {
        collectionStyle: pick('block', 'flow'),
        indentSeq: pick(true, false),
        indent: pick(2, 4),
      } as const;
      expect(asPlain(readDocument(stringify(data, style)).data)).toEqual(data);
    }
  });

  const row = count(30).join(', ');
  it.each([
    `a: [+1, .5, 5., -0, 1E3, ${row}, 0x10, 010, ${row},]`,
    `a:\n${count(30)
      .map((i) => `  - [${i}, ${-i}]\n`)
      .join('')}b: 1`,
    `a: sum([${row},\n  ${row}])\nb: [${row}]`,
    `a: "[${row}]"\nb: |\n  [${row},\n  ${row}]\n`,
    `a: [0, # old: 0, ${row},\n  ${row}]\nb: [${row}]`,
    `a: 0 + n\n${count(30)
      .map((i) => `  - ${i}\n`)
      .join('')}`,
    `a:\n${count(30)
      .map((i) => `  - ${i}\n`)
      .join('')}    + n\n`,
    `a: &list [&one 1, ${row}, !!str 2, *one]\nb: *list`,
    `a: [${row}, 5: 6]`,
  ])('are told from text that only looks like them: %#', (text) => {
    expect(asPlain(readDocument(text).data)).toEqual(parse(text));
  });

  it.each([
    ['in brackets', (data) => JSON.stringify(data, null, 2)],
    ['with dashes', (data) => stringify(data)],
    ['with comments', (data) => stringify(data).replace(/\d$/gm, '$& # - [7, 8]\n\n  # 9')],
    ['in brackets with comments', (data) => JSON.stringify(data, null, 2).replace(/,$/gm, ', # 7] 8')],
    ["with Windows' line ends", (data) => stringify(data).replaceAll('\n', '\r\n')],
  ])('reach the library as a few nodes, %s', (_, write) => {
    for (const a of [count(20_000), count(10_000).map((i) => [i, -i]), count(4).map(() => count(5000))]) {
      const { root } = parseTree(write({ a }));
      expect([root.toJSON().a].flat(2).length).toBeLessThan(100);
      expect(asPlain(readDocument(write({ a })).data)).toEqual({ a });
    }
  });

  const model = (list: string) => `variables: { x: {} }\nminimize: x\nparameters:\n  a:${list}`;
  it.each([
    [
      ` [\n    ${count(2000).join(',\n    ')},\n    oops,\n    ${row}]`,
      /m.yaml:2005:5: parameters.a\[2000\]: unknown name/,
    ],
    [
      `\n${count(2000)
        .map((i) => `  - ${i === 1500 ? 'oops' : i}\n`)
        .join('')}`,
      /m.yaml:1504:5: parameters.a\[1499\]/,
    ],
    [` [[\n    ${'[1], '.repeat(20)}[oops]]]`, /m.yaml:5:106: parameters.a\[0\]\[20\]\[0\]: unknown name/],
    [` [\n    ${count(2000).join(',\n    ')}`, /m.yaml:2004:9: .*cut short/],
  ])('leave errors at their place: %#', (list, place) => {
    expect(() => readProblem(model(list), { file: 'm.yaml' }).build()).toThrow(place);
  });
});

describe('a model in JSON', () => {
  const text = (rest: string) => `{\n "variables": {"x": {}},\n ${rest}\n}`;

  it('is parsed as JSON', () => {
    const json = text('"minimize": "x", "constraints": {"a \\": b": "x >= 1"}, "parameters": {"a": [[1,2], [3,4]]}');
    expect(readJson(json)).toEqual(JSON.parse(json));
  });

  it.each([
    ['"minimize": "x",\n "minimize": "-x"', /m.json:4:2: the key 'minimize' stands twice/],
    ['"minimize": "x + y"', /m.json:3:19: minimize: unknown name 'y'/],
    [`"minimize": "x", "parameters": {"a": [${count(999)},\n null]}`, /m.json:4:2: parameters.a\[999\]: must be/],
    [`"minimize": ${'['.repeat(40)}${']'.repeat(40)}`, /may nest at most 32 deep/],
  ])('has its mistakes placed: %#', (rest, reason) => {
    expect(() => readProblem(text(rest), { file: 'm.json' }).build()).toThrow(reason);
  });
});
