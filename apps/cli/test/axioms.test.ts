import { expect, test } from 'vitest';
import { alm } from './run.js';

test('--json gives a verdict for each axiom, witnesses and theorems', async () => {
  const { code, records } = await alm('axioms exponential --cone second-order --json');
  const [{ axioms, theorems, faults }] = records();
  expect([code, faults, Object.keys(axioms).length]).toEqual([0, [], 24]);
  expect(axioms.A1).toEqual({ verdict: 'passed' });
  expect(axioms.A8).toMatchObject({ verdict: 'refuted', witness: { points: expect.any(Array) } });
  expect(theorems).toContainEqual(expect.objectContaining({ name: 'Theorem 3', through: 'Remark 10' }));
});

test('the text shows witnesses, and says that a pass is no proof', async () => {
  const { out } = await alm('axioms cubic --size 1');
  expect(out).toMatch(/A9 +refuted/);
  expect(out).toMatch(/A9, A9s: .*\n {2}Φ = .* at y = \[/);
  expect(out).toContain('not a proof');
  expect((await alm('axioms cubic --admissible polar')).out).toMatch(/A9 +passed/);
  expect((await alm('axioms sharp --cone zero')).out).toMatch(/A5 +vacuous[^]*A6 +vacuous[^]*A vacuous axiom/);
});

test('a plugin with a false claim and a wrong gradient exits with 1', async () => {
  const plugin = `export default { name: 'p', contract: 1, phi: { mine: () => ({ name: 'mine', supports: 'any cone',
    bind: () => ({ value: (y, l) => l[0] * y[0], gradient: (y, l, c, out) => out.fill(1), admissible: 'polar',
    firstMultiplier: (out) => out.fill(0), axioms: ['A1', 'A12'] }) }) } };`;
  const { code, out } = await alm('axioms mine --size 1 --plugin p.mjs', { 'p.mjs': plugin });
  expect(code).toBe(1);
  expect(out).toMatch(/axioms +it claims A12, which did not pass\n +gradient +along/);
});

test.each([
  ['axioms', 'name one Φ: hpr'],
  ['axioms frish', "Did you mean 'frisch'?"],
  ['axioms hpr --cone pds', 'unknown cone'],
  ['axioms cubic --cone psd', 'cubic serves inequalities, and not the cone psd'],
  ['axioms hpr --size 0', '--size: must be from 1'],
  ['axioms hpr --cone psd --size 20', 'a dimension from 1 to 64, not 210'],
  ['axioms hpr --admissible some', '--admissible: must be all or polar'],
])('%s is refused', async (words, message) => {
  expect(await alm(words)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
});
