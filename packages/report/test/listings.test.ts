import type { Result } from '@alm/core';
import { expect, it } from 'vitest';
import { reportPage, summary, type Markup } from '../src/index.js';
import { EMPTY, INFEASIBLE, over, PLAN, SENSITIVE, UNBOUNDED } from './labelled.js';

const textOf = (markup: Markup): string => (typeof markup === 'string' ? markup : markup.children.map(textOf).join(''));
const all = (markup: Markup, tag: string): Exclude<Markup, string>[] =>
  typeof markup === 'string'
    ? []
    : [...(markup.tag === tag ? [markup] : []), ...markup.children.flatMap((child) => all(child, tag))];
const rowsOf = (result: Result): string[] =>
  all(summary(result), 'tr').map((row) => row.children.map(textOf).join('|'));
const items = (count: number): string[] => Array.from({ length: count }, (_, k) => `item ${k}`);

it('shows each entry with its labels', () => {
  expect(rowsOf(PLAN)).toEqual(
    expect.arrayContaining([
      'plant|market|value|bound multiplier',
      'Malmö|Rome|0|-2.5',
      '東京|0|feb|4|9',
      'Malmö|5|0.25',
      '東京|Oslo|30',
      't|1.5',
      'budget|100',
    ]),
  );
});

it('lists all of a long vector, and says where it stops', () => {
  expect(rowsOf({ ...EMPTY, values: over(items(500)).values }).at(-1)).toBe('499|500');
  const huge = over(items(9000), (k) => k % 2);
  expect([rowsOf(huge).length, rowsOf(huge)[1]]).toEqual([2001, 'item 1|1']);
  expect(textOf(summary(huge))).toContain('first 2000 of the 4500 entries, out of 9000, whose value is not 0');
});

it("shows sensitivities with the parameter's index first, and the reason for those that are missing", () => {
  expect(rowsOf(SENSITIVE)).toEqual(
    expect.arrayContaining(['objective|11', 'Malmö|Rome|13', 'index of w|name|derivative', '0|東京|24', '1|Malmö|25']),
  );
  expect(textOf(summary(SENSITIVE))).toContain('The values jump here.');
});

it('names what conflicts and what runs away', () => {
  expect(rowsOf(INFEASIBLE).slice(1, 4)).toEqual([
    "supply['東京']|constraint|≤ 4|2",
    "ship['東京', 'Oslo']|bound|≥ 6|2",
    'risk|constraint|in its cone|unknown',
  ]);
  expect(rowsOf(UNBOUNDED).slice(1, 3)).toEqual(["use['東京', 0, 'jan']|+∞", 't|-∞']);
});

it('claims that a conflict is minimal only if it is', () => {
  const loose = { ...INFEASIBLE, conflict: { members: INFEASIBLE.conflict?.members ?? [], minimal: false } };
  expect([INFEASIBLE, loose].map((result) => textOf(summary(result)).includes('Without any one'))).toEqual([
    true,
    false,
  ]);
});

it('keeps labels, titles and reasons as text', () => {
  const result = JSON.stringify({ ...SENSITIVE, conflict: INFEASIBLE.conflict, runaway: UNBOUNDED.runaway });
  const hostile = result.replace(/東京|plant|ship|price|jump/g, '\\"><img src=x>$&');
  const html = reportPage([{ title: '', result: JSON.parse(hostile) }]);
  expect(html).not.toContain('<img');
  for (const word of ['東京', 'plant', 'ship', 'price', 'jump']) expect(html).toContain(`&#60;img src=x&#62;${word}`);
});
