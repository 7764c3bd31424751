import { expect, it } from 'vitest';
import { GALLERY } from '../src/gallery.js';
import { BLANK, fromFile, fromFragment, toFragment } from '../src/setup.js';
import { check, dualCurves, hang, landscape, run } from '../src/worker/tasks.js';
import { typedPhi } from '../src/worker/typed-phi.js';

const quietly = () => {};

it('carries any text through a link, and takes only known keys from one', () => {
  const setup = { ...BLANK, model: 'a: "%41 + θ"\n#&c=1', formula: '', phi: 'frisch:extrapolate=0.5' };
  expect(fromFragment(toFragment(setup, 'phi'))).toEqual({ setup, view: 'phi' });
  expect(fromFragment('#model=%E0%A4&bytes=1&__proto__=x').setup).toEqual({ ...BLANK, model: '\uFFFD' });
});

it('edits text files, and keeps the bytes of others', () => {
  expect(fromFile('a.yaml', new TextEncoder().encode('\uFEFFa\r\nb')).model).toBe('a\nb');
  expect(fromFile('a.gz', Uint8Array.of(0x1f, 0x8b)).bytes).toHaveLength(2);
});

it('gives a typed Φ exact derivatives', () => {
  const { scalar } = typedPhi({ formula: '-lambda * log(1 - c * y) / c', limit: '1', anySign: '' });
  expect(scalar.derivative(0.25, 3, 2)).toBeCloseTo(3 / 0.5, 13);
  expect(scalar.secondDerivative(0.25, 3, 2)).toBeCloseTo(6 / 0.25, 13);
  expect(scalar.value(1, 3, 2)).toBe(Infinity);
});

it('names the field of a setting that is no number, and the line of an unknown cone', async () => {
  await expect(run({ ...GALLERY[0].setup, c: '1,5' }, quietly)).rejects.toThrow("First c: '1,5' is not a number");
  const model = 'variables: { x: {} }\nminimize: x\nconstraints:\n  a: sock(x, 1)\n';
  expect(() => check({ ...BLANK, model })).toThrow(/model\.yaml:4/);
});

it('outlines the feasible set where it is', () => {
  const model = 'variables: { x: {}, y: {} }\nminimize: x\nconstraints:\n  disc: soc(0.5, x - 0.1, y + 0.2)\n';
  const { series } = landscape({
    setup: { ...BLANK, model },
    lambda: [0],
    c: 1,
    path: [],
    current: 0,
  });
  const outline = series.find(({ label }) => label === 'feasible set')?.points.slice(0, -1) ?? [];
  expect(outline.length).toBeGreaterThan(100);
  for (const [x, y] of outline) expect(Math.hypot(x - 0.1, y + 0.2)).toBeCloseTo(0.5, 3);
});

it('keeps the edge of a steep constraint smooth beside a flat one', () => {
  const model =
    'variables: { x: {}, y: {} }\nminimize: x\nconstraints: [1e4 * (x^2 + y^2) <= 2500, 1e-4 * x <= 1e-4]\n';
  const input = { setup: { ...BLANK, model }, lambda: [0, 0], c: 1, path: [], current: 0 };
  const outline =
    landscape(input)
      .series.find(({ label }) => label === 'feasible set')
      ?.points.slice(0, -1) ?? [];
  expect(outline.length).toBeGreaterThan(100);
  for (const [x, y] of outline) expect(Math.hypot(x, y)).toBeCloseTo(0.5, 3);
});

it('draws two variables to the same scale, unless their ranges are far apart', () => {
  const shape = (path: number[][], aspect: number): number => {
    const input = { setup: GALLERY[0].setup, lambda: [0, 0], c: 1, current: 0 };
    const [x, y] = landscape({
      ...input,
      path,
      aspect,
      solution: { x: path[0], multipliers: { disc: 0, line: 0 } },
    }).first;
    return (x[1] - x[0]) / (y[1] - y[0]);
  };
  expect([shape([[1, 0]], 1.7), shape([[1, 0]], 0.8)]).toEqual([expect.closeTo(1.7, 9), expect.closeTo(0.8, 9)]);
  expect(shape([[1000, 0]], 1.7)).toBeGreaterThan(100);
});

it("plots Example 20's Θ(0, c) = −1 − 2/(c − 2) and β(p) = −max(1 + p, 1)²", () => {
  const { byPenalty, byPerturbation } = dualCurves({ setup: GALLERY[1].setup, lambda: [0, 0], c: 20, row: 0 }, quietly);
  expect(byPenalty.map(([, { estimate }]) => estimate)).toEqual(
    byPenalty.map(([c]) => expect.closeTo(-1 - 2 / (c - 2), 3)),
  );
  const [p, { estimate }] = byPerturbation[byPerturbation.length - 1];
  expect(estimate).toBeCloseTo(-((1 + p) ** 2), 3);
});

it('settles the chain in nearly every frame of a sweep round the peg, and in the rest soon after', () => {
  const hands = Array.from({ length: 300 }, (_, k) => [1.5 * Math.cos(k / 16), 0.7 * Math.cos(k / 9)]);
  const poses = hands.map(hang);
  expect(poses.filter(({ status }) => status === 'optimal').length).toBeGreaterThan(285);
  expect([0, 1, 2].map(() => hang(hands[299]).status)).toContain('optimal');
});

it.each([
  [{ c: '1' }, ['kinks']],
  [{ asWritten: 'yes' }, []],
  [{ lambda: '0' }, []],
  [{ unscaled: 'yes' }, []],
  [{ inner: 'global' }, []],
])('with the settings %j runs the rewrites %j', async (settings, rewrites) => {
  const model = 'variables: { x: { lower: -5, upper: 5 } }\nminimize: abs(x - 3)\nconstraints: [x <= 1]\n';
  const { result } = await run({ ...BLANK, model, ...settings }, quietly);
  expect(result).toMatchObject({ rewrites, objective: expect.closeTo(2, 4) });
});
