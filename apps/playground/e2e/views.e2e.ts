import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { SCENE } from '../src/chain-scene.js';
import {
  cells,
  choose,
  expectResult,
  fact,
  link,
  press,
  settled,
  show,
  status,
  usePlayground,
  write,
} from './browser.js';

const open = usePlayground();
const CAPPED = 'variables:\n  x: {}\nminimize: (x - 3)^2\nconstraints:\n  top: x <= 1\n';

it('refutes an axiom for a typed Φ with a true witness, and solves with a sound one', async () => {
  const page = await open(link({ model: CAPPED, view: 'phi' }));
  const formula = page.getByLabel('Φ(y, λ, c)');
  // It also penalises y < 0, so it can be positive where the constraint holds.
  await formula.fill('lambda * y + c * y^2 / 2');
  const refuted = page.locator('.refuted details', { has: page.getByText('A1', { exact: true }) });
  await refuted.waitFor();
  const [y, lambda, c, value] = (await cells(refuted))[0].map(Number);
  expect(y).toBeLessThan(0);
  expect(value).toBeGreaterThan(0);
  expect((lambda * y + (c * y * y) / 2) / value).toBeCloseTo(1, 4);
  expect(await page.locator('.plot .stroke').count()).toBe(3);

  await formula.fill('lambda * y + alert(1)');
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/column 14.*alert/);

  await formula.fill('(max(λ + c * y, 0)^2 - λ^2) / (2 * c)');
  await page.locator('.passed').getByText('A1', { exact: true }).waitFor();
  await press(page, 'Solve with this Φ');
  await expect.poll(() => fact(page, 'Φ')).toBe('typed');
  await expectResult(page, 4);
});

it('reaches each sample Φ with the arrow keys', async () => {
  const page = await open('#view=phi');
  const formula = () => page.getByLabel('Φ(y, λ, c)').inputValue();
  for (const [key, part] of [
    ['ArrowDown', 'log('],
    ['ArrowUp', 'exp('],
    ['ArrowUp', 'max('],
  ]) {
    await page.getByLabel('Start from').press(key);
    await expect.poll(formula).toContain(part);
  }
});

it('draws ℒ with the feasible set and the iterates, and follows the sliders', async () => {
  const page = await open();
  await expect.poll(() => status(page)).toBe('optimal');
  const iterations = +(await fact(page, 'Iterations'));
  await show(page, 'Landscape');
  await expect.poll(() => page.locator('.plot .path circle').count()).toBe(iterations + 1);
  expect(await page.locator('.plot .area .stroke').getAttribute('d')).toMatch(/^M.{100}/);
  const contour = () => page.locator('.plot .shade .stroke').last().getAttribute('d');
  for (const name of ['λ disc', 'c']) {
    const before = await contour();
    await page.getByRole('slider', { name, exact: true }).press('End');
    await expect.poll(contour).not.toBe(before);
  }
});

it('marks values of Θ and β as certified or estimated, and finds the duality gap', async () => {
  const page = await open();
  await choose(page, 'Example 20: no dual solution');
  await expectResult(page, -1);
  await show(page, 'Duality');
  for (const title of ['Θ against c', 'Θ against λ', 'β against p']) {
    expect(await page.locator('.plot', { hasText: title }).locator('.dots circle').count()).toBeGreaterThan(0);
  }
  expect(parseFloat(await fact(page, 'Optimal value'))).toBeCloseTo(-1, 4);

  await choose(page, 'A duality gap');
  await expect.poll(async () => parseFloat(await fact(page, 'Duality gap'))).toBeCloseTo(1, 2);
  expect(await page.locator('.facts').innerText()).toMatch(/Duality gap, estimated/);

  await choose(page, 'A matrix inequality');
  await page.locator('.plot .rings circle').first().waitFor();
});

it('compares several Φs on one problem', async () => {
  const page = await open(link({ model: CAPPED, view: 'compare' }));
  await page.getByLabel('penalty', { exact: true }).uncheck();
  await page.getByLabel('typed', { exact: true }).check();
  await expect
    .poll(async () =>
      (await cells(page.getByRole('table'))).map(([phi, ending, objective]) => [phi, ending, +objective]),
    )
    .toEqual(['hpr', 'exponential', 'cubic', 'typed'].map((phi) => [phi, 'optimal', expect.closeTo(4, 4)]));
});

const joints = (page: Page): Promise<number[][]> =>
  page
    .locator('.links circle')
    .evaluateAll((all) => all.map((one) => ['cx', 'cy'].map((key) => Number(one.getAttribute(key)))));

it('lets the chain be dragged, and keeps its links whole and off the peg', async () => {
  const page = await open('#view=chain');
  await settled(page);
  const scene = page.getByRole('application');
  const { x, y, width, height } = (await scene.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const hand = async () => Number(await page.locator('.hand').getAttribute('cx'));
  await page.locator('.hand').hover();
  await page.mouse.down();
  // To (1, −0.65).
  await page.mouse.move(x + 0.75 * width, y + 0.75 * height, { steps: 5 });
  await page.mouse.up();
  await expect.poll(async () => (await joints(page)).at(-1)).toEqual([expect.closeTo(1, 1), expect.closeTo(-0.65, 1)]);
  await scene.press('ArrowRight');
  await expect.poll(hand).toBeCloseTo(1.1, 2);
  await expect.poll(() => fact(page, 'Status')).toBe('optimal');

  expect(+(await fact(page, 'Solves'))).toBeGreaterThan(10);
  const points = await joints(page);
  const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  expect(apart(points[0], SCENE.hook)).toBeLessThan(1e-5);
  expect(Math.max(...points.slice(1).map((point, i) => apart(point, points[i])))).toBeCloseTo(
    SCENE.length / SCENE.links,
    4,
  );
  expect(Math.min(...points.map((point) => apart(point, SCENE.peg)))).toBeCloseTo(SCENE.radius, 4);
});

it('shows every view at phone width, in the dark, by keyboard, with nothing wider than the screen', async () => {
  const page = await open('', { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  await expect.poll(() => status(page)).toBe('optimal');
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(background).toMatch(/^rgb\(\d\d, \d\d, \d\d\)$/);
  // Tab must get past the editor.
  for (let k = 0; k < 20 && (await page.locator('[role=tab]:focus').count()) === 0; k++)
    await page.keyboard.press('Tab');
  for (const title of await page.getByRole('tab').allTextContents()) {
    expect(await page.locator('[role=tab][aria-selected=true]:focus').innerText()).toBe(title);
    await page.locator('#view :is(.plot, .scene, table)').first().waitFor();
    await page.locator('#view [aria-busy=true]').waitFor({ state: 'detached' });
    expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(360);
    await page.keyboard.press('ArrowRight');
  }
});

it('forbids eval in its workers, and lets them use WebAssembly', async () => {
  // A worker makes its kernels once, so nothing may be solved before they are watched.
  const page = await open(link({ model: '' }));
  await page.getByRole('alert').waitFor();
  const workers = page.workers();
  for (const worker of workers) {
    await worker.evaluate(() => {
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct(target, [module, imports]) {
          const instance = new target(module, imports);
          Object.assign(globalThis, { instantiated: true });
          return instance;
        },
      });
    });
  }
  // The least eigenvalue of a dense matrix, which is large enough for the kernels.
  const model = 'variables:\n  t: {}\nmaximize: t\nconstraints:\n  least: psd(ones(120, 120) + (2 - t) * eye(120))\n';
  await write(page, model);
  await press(page, 'Solve');
  await expectResult(page, 2);
  expect(await Promise.all(workers.map((worker) => worker.evaluate(() => 'instantiated' in globalThis)))).toContain(
    true,
  );
  // The debugger's own calls are exempt from the policy, and a later task is not.
  const attempt = () => new Promise((resolve) => setTimeout(resolve)).then(() => Reflect.construct(Function, ['']));
  await expect(workers[0].evaluate(attempt)).rejects.toThrow(/unsafe-eval/);
});
