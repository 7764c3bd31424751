import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { cells, expectResult, fact, link, press, settled, show, usePlayground, write } from './browser.js';

const open = usePlayground();
const model = (objective: string, constraint: string): string =>
  `variables:\n  x: {}\n${objective}\nconstraints:\n  top: ${constraint}\n`;
const CAPPED = model('minimize: (x - 3)^2', 'x <= 1');
const text = (page: Page): Promise<string> => page.locator('#view').innerText();
const rows = (page: Page): Promise<string[][]> => cells(page.locator('.comparison'));

it('gives no figures to a Φ that was not used, and shows the violation', async () => {
  const page = await open(link({ model: model('minimize: x', 'x^2 == -0.5'), view: 'compare' }));
  await settled(page);
  const titles = await page.locator('.comparison thead th').allInnerTexts();
  const [hpr, exponential] = await rows(page);
  expect(+hpr[titles.indexOf('violation')]).toBeCloseTo(0.5, 2);
  expect(exponential.filter(Boolean)).toEqual(['exponential', 'not used']);
});

it('remembers the ticks of Compare, and never shows the rows of an earlier model', async () => {
  const page = await open(link({ model: CAPPED, view: 'compare' }));
  await page.getByLabel('cubic', { exact: true }).uncheck();
  await show(page, 'Result');
  await show(page, 'Compare');
  expect((await rows(page)).map(([phi]) => phi)).toEqual(['hpr', 'exponential', 'penalty']);

  await write(page, model('minimize: (x - 4)^2', 'x <= 1'));
  // The first rendering after the click comes before any worker can answer.
  const left = await page.getByRole('button', { name: 'Solve', exact: true }).evaluate(async (button: HTMLElement) => {
    const rendered = new Promise((resolve) =>
      new MutationObserver(resolve).observe(document.querySelector('#view') as Element, {
        childList: true,
        subtree: true,
      }),
    );
    button.click();
    await rendered;
    return document.querySelectorAll('.comparison tbody tr').length;
  });
  expect(left).toBe(0);
  await expect.poll(async () => +(await rows(page))[0]?.[2]).toBeCloseTo(9, 4);
});

it('counts the axioms that a typed Φ passes, and says that they are not proved', async () => {
  const formula = '(max(λ + c * y, 0)^2 - λ^2) / (2 * c)';
  const page = await open(link({ model: CAPPED, phi: 'typed', formula, anySign: 'yes', view: 'duality' }));
  await expect.poll(() => text(page)).toContain('global saddle point');
  expect(await text(page)).not.toMatch(/lacks|does not declare/);
  expect(await text(page)).toContain('a search and not a proof');
});

it('spans the multiplier, speaks of a maximum, and keeps the sliders by each plot on a phone', async () => {
  // At x = 1, f′ = 600.
  const maximum = model('maximize: -100 * (x - 4)^2', 'x <= 1');
  const page = await open(link({ model: maximum, view: 'duality' }), { viewport: { width: 390, height: 700 } });
  await press(page, 'Set λ to the solution’s');
  const slider = page.getByRole('slider', { name: 'λ top' });
  await expect.poll(async () => +(await slider.inputValue())).toBe(600);
  expect(await text(page)).toContain('Θ(λ, c) is the greatest value of f − Φ');
  await settled(page);
  for (const plot of await page.locator('.plot').all()) {
    await plot.evaluate((one) => one.scrollIntoView());
    const [figure, controls] = await Promise.all(
      [plot, page.locator('.controls')].map((part) =>
        part.evaluate((one) => one.getBoundingClientRect().toJSON() as DOMRect),
      ),
    );
    expect(controls.top).toBeGreaterThanOrEqual(figure.bottom);
    expect(controls.bottom).toBeLessThanOrEqual(701);
  }
});

it('names and scales the rows of a matrix inequality as Result does', async () => {
  // The multiplier is −vvᵀ for the least eigenvector v = (1, −1)/√2.
  const least = 'parameters: { A: [[2, 1], [1, 2]] }\n' + model('maximize: x', 'psd(A - x * eye(2))');
  const page = await open(link({ model: least, view: 'duality' }));
  await press(page, 'Set λ to the solution’s');
  await page.getByLabel('Constraint row').selectOption({ label: 'top[1, 0]' });
  await expect
    .poll(() => page.locator('.slider', { hasText: 'λ top[1, 0]' }).locator('.reading').innerText())
    .toBe('0.5');
});

it('shows a failed run in Duality', async () => {
  const refused = await open(link({ model: CAPPED, tolerance: 'tight', view: 'duality' }));
  await expect.poll(() => text(refused)).toContain("'tight' is not a number");
  const limited = await open(link({ model: CAPPED, maxIterations: '1', textbook: 'yes', view: 'duality' }));
  await limited.locator('.duality .badge', { hasText: 'iteration-limit' }).waitFor();
});

it('says what belongs in the domain of a typed Φ, and does not stall without it', async () => {
  const page = await open(link({ model: CAPPED, formula: '-λ * log(1 - c * y) / c', view: 'phi' }));
  await expect.poll(() => text(page)).toContain('ends at c·y = 1, so fill in the domain');
  await press(page, 'Solve with this Φ');
  await expect.poll(() => fact(page, 'Φ')).toBe('typed');
  await expectResult(page, 4);

  await page.getByRole('tab', { name: 'Try a Φ' }).click();
  await page.getByLabel('Domain').fill('1000');
  await expect.poll(() => text(page)).toContain('A run stalls');
  await press(page, 'Solve with this Φ');
  await page.getByRole('tab', { name: 'Landscape' }).click();
  await expect.poll(() => text(page)).toMatch(/stalled[^]*its domain is given as c·y below 1000/);
  await page.getByRole('tab', { name: 'Try a Φ' }).click();
  await press(page, 'Set the domain to 1');
  expect(await page.getByLabel('Domain').inputValue()).toBe('1');
});

it('takes λ back to 0 when it may no longer be negative', async () => {
  const page = await open(link({ model: CAPPED, anySign: 'yes', view: 'phi' }));
  const reading = () => page.locator('#view .reading').innerText();
  await page.getByRole('slider', { name: 'λ' }).press('Home');
  await expect.poll(reading).toBe('-5');
  await page.getByLabel('λ may be negative').uncheck();
  await expect.poll(reading).toBe('0');
});
