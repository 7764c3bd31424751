import { expect, it } from 'vitest';
import { choose, expectResult, fact, link, press, show, status, usePlayground, write } from './browser.js';

const open = usePlayground();
const SWITCH = 'Rewrite kinks and long sums';

const inPlane = (rest: string) => `variables:\n  x: { start: 2 }\n  y: { start: -1 }\n${rest}\n`;
/** Each solution is on a kink. */
const KINKED: [model: string, objective: number][] = [
  // At (1, 1), where 3·|x − y| outweighs the pull to (2, 0).
  [inPlane('minimize: (x - 2)^2 + y^2 + 3 * abs(x - y)'), 2],
  [inPlane('minimize: max(x, 2 * y)\nconstraints:\n  total: x + y >= 6'), 4],
  // At (3, 4), the heavier of the two points.
  [inPlane('minimize: norm([x, y]) + 2 * norm([x - 3, y - 4])'), 5],
];

it.each([
  ['that the page opens with', ''],
  ['left blank', link({ model: inPlane('minimize: x^2 + y^2') })],
])('solves typed models with abs, max and norm, with the settings %s', async (_, address) => {
  const page = await open(address);
  await expect.poll(() => status(page)).toBe('optimal');
  expect(await page.locator('dt', { hasText: 'Rewrites' }).count()).toBe(0);
  for (const [model, objective] of KINKED) {
    await write(page, model);
    await press(page, 'Solve');
    await expectResult(page, objective);
    expect(await fact(page, 'Rewrites')).toBe('kinks');
  }
});

it('says when the iterates are not those of the ℒ that it draws, and can solve as written', async () => {
  const page = await open(link({ model: KINKED[1][0], view: 'landscape' }));
  const notice = page.getByText('The run solved a rewritten problem');
  await notice.waitFor();
  await show(page, 'Compare');
  await page.getByText('These runs solved a rewritten problem').waitFor();

  await show(page, 'Result');
  await page.getByLabel(SWITCH).uncheck();
  await press(page, 'Solve');
  await page.locator('dt', { hasText: 'Rewrites' }).waitFor({ state: 'detached' });
  await fact(page, 'Objective');
  expect(await page.locator('dt', { hasText: 'Rewrites' }).count()).toBe(0);
  await show(page, 'Landscape');
  expect(await notice.count()).toBe(0);
});

it("leaves the paper's examples as written", async () => {
  const page = await open();
  for (const title of ['Example 20: no dual solution', 'Example 21: an exact penalty', 'Example 22: Table 1']) {
    await choose(page, 'A drinks can');
    await expect.poll(() => page.getByLabel(SWITCH).isChecked()).toBe(true);
    await choose(page, title);
    await expect.poll(() => page.getByLabel(SWITCH).isChecked()).toBe(false);
  }
});
