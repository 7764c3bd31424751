import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { cells, expectResult, fact, link, press, status, usePlayground } from './browser.js';

const open = usePlayground();
const CAPPED = 'variables:\n  x: {}\nminimize: (x - 3)^2\nconstraints:\n  top: x <= 1\n';
const CLASSICAL = { inner: 'lbfgs', multipliers: 'first-order', penalty: 'fixed', c: '2', unscaled: 'yes' };
/** At the solution, u[i] is i. */
const ramp = (size: number): string =>
  `parameters:\n  d: [${Array.from({ length: size }, (_, i) => i)}]\nvariables:\n  u: { size: ${size} }\nminimize: sum((u - d)^2)\n`;

async function downloaded(page: Page, button: Locator): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  const path = `${await download.path()}-${download.suggestedFilename()}`;
  await download.saveAs(path);
  return path;
}
const saved = (page: Page, name: string): Promise<string> => downloaded(page, page.getByRole('button', { name }));
const clipboard = (page: Page): Promise<string> => page.evaluate(() => navigator.clipboard.readText());
const iterations = async (page: Page): Promise<number[][]> =>
  (await cells(page.getByRole('region', { name: 'Iterations' }))).map((row) => row.map(parseFloat));

it('lets every entry be read, found, copied and downloaded, on the page and in its report', async () => {
  const page = await open(link({ model: ramp(2500) }), { permissions: ['clipboard-read', 'clipboard-write'] });
  await expectResult(page, 0);
  await page.getByText('Solution: u').click();
  const last = async () => (await cells(page.getByRole('region', { name: 'Solution: u' }))).at(-1)?.slice(0, 2);
  await press(page, 'Last page');
  await expect.poll(last).toEqual(['2499', '2499']);
  await page.getByLabel('Find by label or index').fill('2222');
  await expect.poll(last).toEqual(['2222', '2222']);
  await press(page, 'Copy table');
  await expect.poll(() => clipboard(page)).toMatch(/^index,value,.*\n2222,222[12][.\d]*,.*\n$/);

  const csv = readFileSync(await saved(page, 'Download CSV'), 'utf8');
  expect(+csv.trim().split('\n')[2501].split(',')[3]).toBeCloseTo(2499, 6);
  await press(page, 'Copy CSV');
  await expect.poll(() => clipboard(page)).toBe(csv.slice(1));
  const json = readFileSync(await saved(page, 'Download JSON'), 'utf8');
  expect(JSON.parse(json).x[2499]).toBeCloseTo(2499, 6);
  await press(page, 'Copy JSON');
  await expect.poll(() => clipboard(page)).toBe(json);

  const report = await open(pathToFileURL(await saved(page, 'Save as a report')).href);
  await report.getByText('Solution: u').click();
  await report.getByText('All 2500 entries as text').click();
  expect(await report.locator('pre').first().innerText()).toMatch(/\n2499\t2499\t/);
  expect(readFileSync(await downloaded(report, report.getByRole('link', { name: 'CSV' })), 'utf8')).toBe(csv);
});

it('shows a matrix multiplier alike in Result, Iterations and the plot', async () => {
  // The least t with [[t, 1], [1, t]] ⪰ 0 is 1, and its multiplier is [[-1, 1], [1, -1]] / 2.
  const model = 'variables:\n  t: {}\nminimize: t\nconstraints:\n  M: psd([[t, 1], [1, t]])\n';
  const page = await open(link({ model, ...CLASSICAL, c: '0.5', multipliers: 'damped' }));
  await expectResult(page, 1);
  expect(await page.getByRole('table', { name: 'Multipliers' }).innerText()).toMatch(/-0\.(5|4999\d*), 0\.(5|4999)/);
  // The last dot of each line lies in the ring of its multiplier.
  const plot = page.locator('figure', { hasText: 'λ of each subproblem' });
  const heights = (style: string): Promise<number[]> =>
    plot
      .locator(`g.${style} circle:last-of-type, g.${style} .stroke:only-child`)
      .evaluateAll((marks) =>
        marks.map((mark) => +(mark.getAttribute('cy') ?? mark.getAttribute('d')?.split(',').at(-1) ?? NaN)),
      );
  const rings = await heights('rings');
  expect(rings).toHaveLength(3);
  expect(await heights('path')).toEqual(rings.map((height) => expect.closeTo(height, 0)));
  await page.getByRole('tab', { name: 'Iterations' }).click();
  expect(await page.locator('#view th').allInnerTexts()).toContain('λ M[1, 0]');
  expect((await iterations(page)).at(-1)?.slice(2, 5)).toEqual([-0.5, 0.5, -0.5].map((x) => expect.closeTo(x, 3)));
});

it('marks the multipliers in the plot of λ, and says why λ may differ', async () => {
  const page = await open(link({ model: CAPPED.replace('x <= 1', 'x >= 7.5') }));
  await expectResult(page, 20.25);
  const plot = page.locator('figure', { hasText: 'λ of each subproblem' });
  // The axis reaches down to the multiplier, which is −9.
  const ticks = (await plot.locator('text[text-anchor=end]').allTextContents()).map((text) => +text.replace('−', '-'));
  expect(Math.min(...ticks)).toBeLessThanOrEqual(-5);
  expect(await plot.locator('..').innerText()).toMatch(/λ may stay at 0\. Rings mark the multipliers/);
});

it('goes on from a stop, and from a pause', async () => {
  for (const stops of [true, false]) {
    const page = await open(link({ model: CAPPED, ...CLASSICAL, lambda: '0', view: 'iterations' }));
    await expect.poll(() => status(page)).toBe('optimal');
    for (const count of [1, 2, 3]) {
      await press(page, 'Step');
      await expect.poll(async () => [await status(page), (await iterations(page)).length]).toEqual(['paused', count]);
    }
    if (stops) {
      await press(page, 'Stop');
      await expect.poll(() => status(page)).toBe('aborted');
    }
    // A run that began again would pass through a table of fewer rows.
    const fewest = await page.evaluateHandle(() => {
      const seen = { rows: Infinity };
      const count = () => (seen.rows = Math.min(seen.rows, document.querySelectorAll('#view tbody tr').length));
      new MutationObserver(count).observe(document.body, { subtree: true, childList: true });
      return seen;
    });
    await press(page, 'Go on');
    await expect.poll(() => status(page)).toBe('optimal');
    expect((await fewest.jsonValue()).rows).toBeGreaterThanOrEqual(2);
    // With c = 2, each update halves the distance from λ to 4.
    const lambdas = (await iterations(page)).slice(0, 6).map((row) => row[2]);
    expect(lambdas).toEqual([0, 2, 3, 3.5, 3.75, 3.875].map((lambda) => expect.closeTo(lambda, 1)));
  }
});

it("leaves the pauses out of a stepped run's time", async () => {
  const page = await open(link({ model: CAPPED, ...CLASSICAL }));
  await expectResult(page, 4);
  await press(page, 'Step');
  await expect.poll(() => status(page)).toBe('paused');
  // An hour passes on the workers' clocks.
  for (const worker of page.workers())
    await worker.evaluate(() => {
      const now = performance.now.bind(performance);
      performance.now = () => now() + 3_600_000;
    });
  await press(page, 'Stop');
  await expect.poll(() => status(page)).toBe('aborted');
  const [amount, unit] = (await fact(page, 'Time')).split(' ');
  expect(unit === 'ms' ? +amount / 1000 : +amount).toBeLessThan(3600);
});

it('heads a report with the problem, and puts the model and the settings in it', async () => {
  const page = await open(link({ model: CAPPED, phi: 'exponential', tolerance: '1e-8' }));
  await expectResult(page, 4);
  const report = await open(pathToFileURL(await saved(page, 'Save as a report')).href);
  expect(await report.locator('h1').innerText()).toBe('Minimise (x - 3)^2');
  expect(await report.locator('code').textContent()).toBe(CAPPED);
  expect([await fact(report, 'Function Φ'), await fact(report, 'Tolerance')]).toEqual(['exponential', '1e-8']);
});

it.each([
  [{ inner: 'global' }, /^inner: global needs bounds on every variable, and x lacks one\. [^-]*(least-|newton-|$)/],
  [{ c: '-1' }, /^First c: .*above 0, not -1$/],
  [{ penalty: 'geometric:gamma=0' }, /gamma: must be a number above 1, not 0$/],
])("explains %o in the page's own terms", async (settings, message) => {
  const page = await open(link({ model: CAPPED, ...settings }));
  await expect.poll(() => page.locator('#view [role=alert]').innerText()).toMatch(message);
});
