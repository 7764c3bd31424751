import type { Iteration } from '@alm/core';
import { solve } from '@alm/solver';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatBound, formatNumber, iterationTable, plot, reportPage, summary } from '../src/index.js';
import type { Axis, Markup } from '../src/index.js';

const textOf = (markup: Markup): string =>
  typeof markup === 'string' ? markup : markup.children.map(textOf).join(' ');
const all = (markup: Markup, tag: string): Exclude<Markup, string>[] =>
  typeof markup === 'string'
    ? []
    : [...(markup.tag === tag ? [markup] : []), ...markup.children.flatMap((child) => all(child, tag))];
const dots = (y: Axis, values: number[]) =>
  plot({ title: 't', x: {}, y, series: [{ style: 'path', points: values.map((value, n) => [n, value]) }] });
const capped = (name: string) =>
  solve({ variables: { x: {} }, minimize: '(x - 3)^2', constraints: { [name]: 'x <= 1' } }, { trace: true });

it('shows the solution, the multipliers and the constraint values by name', () => {
  const rows = all(summary(capped('top')), 'tr').map((row) => row.children.map(textOf));
  expect(rows.map(([name, value]) => [name, +value])).toEqual([
    ['x', expect.closeTo(1, 4)],
    ['top', expect.closeTo(4, 4)],
    ['top', expect.closeTo(1, 4)],
  ]);
});

it('names the rewrites, if any ran', () => {
  expect(textOf(summary(solve({ variables: { x: {} }, minimize: 'abs(x - 3)' })))).toContain('Rewrites kinks');
  expect(textOf(summary(capped('top')))).not.toContain('Rewrites');
});

it('does not call the point of a failed run a solution', () => {
  const text = textOf(summary(solve({ variables: { x: {} }, minimize: 'x', constraints: ['x >= 1', 'x <= 0'] })));
  expect(text).toMatch(/infeasible.*Best point found/);
  expect(text).not.toContain('Solution');
});

it('keeps names, titles and errors as text', () => {
  const name = '"></title><img src=x onerror=alert(1)>';
  const html = reportPage([{ title: name, result: capped(name) }]) + reportPage([{ title: name, error: name }]);
  expect(html).not.toMatch(/<img|<script/);
  expect(html.split('&#60;img src=x')).toHaveLength(10);
});

it('names the traced entries of x and λ in a page, unless their order is in doubt', () => {
  const heads = (constraints: Record<string, string>): string[] => {
    const model = { variables: { u: { size: 2 }, t: {} }, minimize: 'sum((u - 3)^2) + t^2', constraints };
    const html = reportPage([{ title: '', result: solve(model, { trace: true }) }]);
    return Array.from(html.matchAll(/<th>(.*?)<\/th>/g), ([, text]) => text).slice(1, 7);
  };
  expect(heads({ top: 'u <= 1', low: 't >= 1' })).toEqual(['u[0]', 'u[1]', 't', 'λ top[0]', 'λ top[1]', 'λ low']);
  expect(heads({ top: 'u <= 1', 7: 't >= 1' }).slice(3)).toEqual(['λ[0]', 'λ[1]', 'λ[2]']);
});

it('draws the vectors that are too long to list', () => {
  const model = { variables: { u: { size: 20 }, v: { size: 2 } }, minimize: 'sum(u^2) + sum(v^2)' };
  const figure = summary(solve({ ...model, constraints: { floor: 'u >= 1' } }));
  expect(all(figure, 'figcaption').map(textOf)).toEqual(['Values of u', 'Multipliers of floor']);
  const [u, v] = all(figure, 'td').map((cell) => all(cell, 'span').map(textOf));
  expect([u.length, u.at(-1), v.length]).toEqual([9, '… 20 in all]', 2]);
});

it('spaces powers of ten evenly on a logarithmic axis, and puts 0 at the edge', () => {
  const figure = dots({ scale: 'log' }, [1, 1e-3, 1e-6, 0]);
  const [a, b, c, ...rest] = all(figure, 'circle').map(({ attributes }) => +attributes.cy);
  expect(b).toBeGreaterThan(a);
  expect(c - b).toBeCloseTo(b - a, 0);
  expect(rest).toEqual([]);
  expect(all(figure, 'path').filter(({ attributes }) => attributes.class === 'dot')).toHaveLength(1);
});

it('draws any numbers with finite coordinates', () => {
  const scale = fc.constantFrom('linear' as const, 'log' as const);
  const property = fc.property(scale, fc.array(fc.double()), (scale, values) => {
    expect(JSON.stringify(dots({ scale }, values))).not.toMatch(/NaN|Infinity|null/);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

it('gives any range distinct ticks, however narrow, small or large', () => {
  const sizes = [0, Number.MIN_VALUE, 1e-323, 1e-310, 3e-308, 1e-300, 3e-300, 1e-9, 1, 1e17, 9e299, Number.MAX_VALUE];
  const ranges = [...sizes, ...sizes.map((size) => -size)].flatMap((from) =>
    [0, -from, ...[0, 3e-16, 1e-12, 1e-8, 1e-4, 1].map((part) => from * (1 + part))].map((to) => [from, to] as const),
  );
  for (const scale of ['linear', 'log', 'count'] as const) {
    for (const range of ranges) {
      for (const domain of [undefined, range]) {
        const figure = dots({ scale, domain }, [...range]);
        expect(JSON.stringify(figure), `${scale} ${range}`).not.toMatch(/NaN|Infinity|null/);
        const ticks = all(figure, 'text').filter(({ attributes }) => attributes['text-anchor'] === 'end');
        expect(new Set(ticks.map(textOf)).size, `${scale} ${range}`).toBe(ticks.length);
        if (scale === 'linear') expect(ticks.length, `${range}`).toBeGreaterThan(1);
      }
    }
  }
});

it('prints the largest number as a number', () => {
  expect([formatNumber(Number.MAX_VALUE, 2), formatNumber(-Number.MAX_VALUE, 3)]).toEqual(['1.8e308', '-1.8e308']);
});

it('rounds bounds outwards, by at most one unit of the last digit', () => {
  const property = fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), (value) => {
    fc.pre(Math.abs(value) > 1e-300);
    const [lower, upper] = [+formatBound(value, 'lower', 4), +formatBound(value, 'upper', 4)];
    expect(lower <= value && value <= upper).toBe(true);
    expect(upper - lower).toBeLessThanOrEqual(1.001e-3 * Math.abs(value));
  });
  fc.assert(property, { seed: 1 });
  expect([-Infinity, 1234567891, 0.25, 2e-7].map((value) => formatNumber(value, 3))).toEqual([
    '-∞',
    '1.23e9',
    '0.25',
    '2e-7',
  ]);
});

it('lists both ends of a very long run', () => {
  const history = new Array<Iteration>(2000).fill(capped('top').history[0]);
  const firsts = all(iterationTable(history), 'tr').map((row) => textOf(row.children[0]));
  expect([firsts[1], firsts[251], firsts.at(-1), firsts.length]).toEqual(['0', '…', '1999', 502]);
});
