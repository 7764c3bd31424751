import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { AlmError } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readProblem, readResult, writeResult, writeSol, type SavedResult } from '../src/index.js';
import { build, inspect, refusal } from './inspect.js';
import { NL, YAML } from './samples.js';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));
const SAVED = fixture('result-v1.json');

describe('version 1, whose fixtures must never change', () => {
  it('of a model opens', () => {
    const problem = build(fixture('model-v1.yaml'));
    expect(problem.blocks.map(({ name }) => name)).toEqual(['disc', 'band', 'fixed', 'cone', 'matrix']);
    expect(inspect(problem, [0.6, 0.8, 5, 1, 1, 1]).f).toBeCloseTo(16 + 5 + 2, 12);
  });

  it('of a result opens', () => {
    expect(readResult(SAVED)).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(23, 5),
      x: near(0.6, 0.8, 5, 1, 1, 1),
      values: { S: [near(1, 1), near(1, 1)] },
      multipliers: { disc: expect.closeTo(4, 5), cone: near(-1, 0.6, 0.8) },
    });
  });

  it('is the newest, and a later one is refused as such', () => {
    expect(refusal(YAML.replace('version: 1', 'version: 2\nnew: 0'), { file: 'm.yaml' }).message).toMatch(
      /^m.yaml:2:1: version: this release reads version 1/,
    );
    expect(() => readResult(SAVED.replace('"version": 1', '"version": 2'), { file: 'r' })).toThrow(
      'r:3: version: this release reads version 1',
    );
  });
});

describe('a saved result', () => {
  it('keeps every number, finite or not, and text that looks like one', () => {
    const number = fc.oneof(fc.double(), fc.constantFrom(NaN, Infinity, -Infinity)).map((value) => value + 0);
    const text = fc.oneof(fc.string(), fc.constantFrom('NaN', 'Infinity', '__proto__', 'toJSON', 'θ\n'));
    const value = fc.oneof(number, fc.array(number), fc.array(fc.array(number), { maxLength: 3 }));
    const named = fc.array(fc.tuple(text, value), { maxLength: 3 }).map((entries) => Object.fromEntries(entries));
    const changes = fc.record({
      message: text,
      warnings: fc.array(text),
      objective: number,
      gap: number,
      x: fc.array(number),
      values: named,
      multipliers: named,
      certificate: fc.record({ multipliers: named, direction: fc.array(number) }),
    });
    const property = fc.property(changes, (changed) => {
      const result: SavedResult = { ...readResult(SAVED), ...changed };
      expect(readResult(writeResult(result))).toEqual(result);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  const axis = { name: 'routes', keys: { plant: ['NaN', '007'], month: [1, 2] } };
  const cube = [[[1, NaN]], [[3, -Infinity]]] as unknown as number[][];
  const LABELLED: SavedResult = {
    ...readResult(SAVED),
    values: { ship: cube },
    boundMultipliers: { ship: cube },
    constraintValues: { disc: 1 },
    labels: { variables: { ship: [axis, null, axis] }, constraints: {}, defined: {} },
    sensitivities: { r: { objective: [1, 2], values: { ship: [cube, cube] } }, s: { reason: 'It is degenerate.' } },
    conflict: {
      members: [
        { kind: 'bound', name: 'ship', index: [1, 0, 1], side: 'lower', bound: 0, shortfall: Infinity },
        { kind: 'constraint', name: 'cone', index: [] },
      ],
      minimal: true,
    },
    runaway: [{ name: 'ship', index: [0, 0, 0], direction: 'up' }],
  };

  it('keeps labels, deep arrays, sensitivities, a conflict and runaway variables', () => {
    expect(readResult(writeResult(LABELLED))).toEqual(LABELLED);
  });

  it.each([
    ['"007"', 'true', 'labels.variables.ship[0].keys.plant[1]: must be text or a number'],
    ['"up"', '"left"', 'runaway[0].direction: must be one of up, down'],
    ['[[3,', '[3,[', 'values.ship[1][0]: must be a list'],
    ['"disc":1}', `"disc":${'['.repeat(1000)}${']'.repeat(1000)}}`, 'must be a number'],
  ])('names the place of a fault in those (%#)', (from, to, message) => {
    expect(() => readResult(writeResult(LABELLED).replace(from, to), { file: 'r' })).toThrow(message);
  });

  it('is the same in UTF-16 with CRLF, gzipped, or with a field from a later release', () => {
    const windows = Buffer.from(`\ufeff${SAVED.replaceAll('\n', '\r\n')}`, 'utf16le');
    for (const content of [windows, gzipSync(SAVED), SAVED.replace('{', '{"later": [],')]) {
      expect(readResult(content)).toEqual(readResult(SAVED));
    }
  });

  it.each([
    [SAVED.slice(0, SAVED.indexOf('"message"') + 15), 'r:5: the saved result ends too early'],
    [SAVED.replace('"optimal"', '"fine"'), 'r:4: status: must be one of'],
    [SAVED.replace('"x": [', '"x": [null,'), /^r:\d+: x\[0]: must be a number/],
    [SAVED.replace('"x": [', '"y": ['), 'x: is missing'],
    ['{ "x": [1] }', 'not a saved result'],
    [SAVED.replace('"optimal"', 'NaN'), 'r:4: a saved result must be JSON'],
    [`\n// a comment\n${SAVED}`, 'r:2: a saved result must be JSON'],
    [YAML, 'r:1: a saved result must be JSON'],
  ])('is refused with its place and cause (%#)', (content, message) => {
    expect(() => readResult(content, { file: 'r' })).toThrow(message);
  });

  it('is read or refused cleanly however it is damaged', () => {
    const junk = fc.constantFrom('', '[', ']', '"', 'null', '{}', '[[]]', '"a"', '-', ',', '0');
    let refused = 0;
    const property = fc.property(fc.nat(SAVED.length), fc.nat(25), junk, (at, cut, added) => {
      try {
        writeResult(readResult(SAVED.slice(0, at) + added + SAVED.slice(at + cut), { file: 'r' }));
      } catch (error) {
        if (!(error instanceof AlmError) || error.place.file !== 'r') throw error;
        refused++;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
    expect(refused).toBeGreaterThan(500);
  });
});

describe('a .sol', () => {
  const result = { ...readResult(SAVED), history: [], x: [1], multipliers: { constraints: [-2] } };

  it('keeps its message to one line, and counts a cancelled run among the limits', () => {
    const file = readProblem(NL);
    const sol = writeSol(file, file.build(), { ...result, status: 'aborted', objective: 1, message: 'a\n\nOptions\n' });
    const numbers = [3, 1, 1, 0, ...[1, 1, 1, 1], 2, 1].join('\n');
    expect(sol).toBe(`alm: aborted; objective 1. a Options \n\nOptions\n${numbers}\nobjno 0 403\n`);
  });

  it('is only for an .nl file', () => {
    const file = readProblem(YAML);
    expect(() => writeSol(file, file.build(), result)).toThrow('only an .nl file');
  });
});
