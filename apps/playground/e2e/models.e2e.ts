import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { cells, choose, expectResult, link, press, status, usePlayground, write } from './browser.js';

const open = usePlayground();
const PHONE = { viewport: { width: 390, height: 740 }, hasTouch: true };
const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

/** Its minimum is `least`. */
const floor = (least: number, title = `Floor ${least}`) =>
  `# ${title}\nvariables:\n  x: { lower: ${least} }\nminimize: x\n`;
const PRODUCT =
  'variables:\n  x: { lower: 0 }\n  y: { lower: 0 }\nminimize: x + y\nconstraints:\n  area: x * y >= 100\n';
/** Its minimum is the sum of the squares about the mean. */
const CENTRE = 'tables:\n  points: data/points.csv\nvariables:\n  m: {}\nminimize: sum((points.x - m)^2)\n';
/** min x subject to x ≥ 5, as a constraint. */
const NL =
  'g3 1 1 0\n1 1 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n1 1\n0 0\n0 0 0 0 0\n' +
  'C0\nn0\nO0 0\nn0\nr\n2 5\nb\n3\nk0\nJ0 1\n0 1\nG0 1\n0 1\n';
/** Too long for the editor. Each number is 1 from the mean. */
const LONG_TABLE = `x\n${'1.000000000000000000\n3.000000000000000000\n'.repeat(5000)}`;

async function drop(page: Page, files: Record<string, string | Buffer>): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (encoded) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of encoded)
        transfer.items.add(new File([Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0))], name));
      return transfer;
    },
    Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
  );
  await page.locator('.source').dispatchEvent('drop', { dataTransfer });
}

const text = async (page: Page) => (await page.locator('.cm-line').allTextContents()).join('\n');
const expectText = (page: Page, expected: string) => expect.poll(() => text(page)).toBe(expected);
const listed = (page: Page) => page.locator('[label="Your models"] option').allTextContents();
const inForce = (page: Page) => page.getByLabel('Settings in force').getByRole('listitem').allInnerTexts();
const parameters = (page: Page) => cells(page.getByRole('region', { name: 'Parameters' }));
const append = async (page: Page, more: string) => {
  await page.getByRole('textbox', { name: 'Model' }).press('ControlOrMeta+End');
  await page.keyboard.insertText(more);
};

it("ends an entry's settings with its model, and keeps the user's until they are reset", async () => {
  const page = await open();
  await write(page, PRODUCT);
  await press(page, 'Solve');
  await expectResult(page, 20);

  await choose(page, 'Example 22: Table 1');
  await page.getByLabel('Most iterations').fill('400');
  await write(page, floor(3));
  await press(page, 'Solve');
  await expectResult(page, 3);
  expect(await inForce(page)).toEqual(['Most iterations: 400']);
  await press(page, 'Keep them');
  await expect.poll(() => inForce(page)).toContain('First λ: 0.999999, 1');
  await press(page, 'Reset settings');
  await expect.poll(() => inForce(page)).toEqual([]);

  await press(page, 'New model');
  await expectResult(page, 0.5);
});

it('keeps a typed model, its settings and its Φ past the gallery, a file, a reload and a deletion', async () => {
  const page = await open('#view=phi');
  await write(page, floor(3));
  await page.getByLabel('Tolerance').fill('1e-7');
  await page.getByLabel('Φ(y, λ, c)').fill('λ * y');
  await choose(page, 'A drinks can');
  await drop(page, { 'b.yaml': floor(4) });
  await expectText(page, floor(4));
  await page.reload();
  await expectText(page, floor(4));
  await choose(page, 'Floor 3');
  await expectText(page, floor(3));
  expect([await inForce(page), await page.getByLabel('Φ(y, λ, c)').inputValue()]).toEqual([
    ['Tolerance: 1e-7'],
    'λ * y',
  ]);

  // Undoing must not bring the text of the model that was open before.
  await page.getByRole('textbox', { name: 'Model' }).press('ControlOrMeta+z');
  expect(await text(page)).toBe(floor(3));
  await write(page, PRODUCT);
  await expect.poll(() => listed(page)).toEqual(['minimize: x + y', 'b.yaml', 'Floor 3']);
  await press(page, 'Delete');
  await expect.poll(() => listed(page)).toEqual(['b.yaml', 'Floor 3']);
  await press(page, 'Undo');
  await expectText(page, PRODUCT);
});

it('loses nothing to a reload right after a key, or to a second tab', async () => {
  const page = await open(link({ model: floor(1) }));
  await expectResult(page, 1);
  // No timer runs, however slow the machine is.
  await page.evaluate(() => Object.assign(globalThis, { setTimeout: () => 0 }));
  await append(page, '# a');
  await page.reload();
  await expectText(page, `${floor(1)}# a`);

  const other = await page.context().newPage();
  await other.goto(page.url().split('#')[0]);
  await choose(other, 'Floor 1');
  await expectText(other, `${floor(1)}# a`);
  await append(other, 'b');
  await expect.poll(() => page.evaluate(() => Object.values(localStorage).join())).toContain('# ab');
  await append(page, 'c');
  await page.getByText('both versions are in the list').waitFor();
  await expect.poll(() => listed(other)).toEqual(['Floor 1 (2)', 'Floor 1']);
  await Promise.all([page.reload(), other.reload()]);
  await expectText(page, `${floor(1)}# ac`);
  await expectText(other, `${floor(1)}# ab`);
});

it('keeps long and binary files with their settings, and says that no link holds them', async () => {
  const page = await open();
  await drop(page, { 'long.yaml.gz': gzipSync(`${'# padding\n'.repeat(25_000)}${CENTRE}`), 'points.csv': LONG_TABLE });
  await expectResult(page, 10_000);
  await page.getByLabel('Tolerance').fill('1e-7');
  await page.reload();
  await expectResult(page, 10_000);
  expect(await inForce(page)).toEqual(['Tolerance: 1e-7']);
  await press(page, 'Copy link');
  await page.getByText('A link cannot carry long.yaml.gz, points.csv').waitFor();

  await page.evaluate(() => new Promise((resolve) => (indexedDB.deleteDatabase('alm-playground').onsuccess = resolve)));
  await page.reload();
  await page.getByText('The browser no longer has long.yaml.gz, points.csv').waitFor();
});

it('says when storage is full, and stores the model once there is room', async () => {
  const page = await open(link({ model: `${floor(1)}#${'-'.repeat(3000)}` }));
  await expectResult(page, 1);
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`other ${size}`, '.'.repeat(size));
      } catch {
        // Half as much may fit.
      }
    }
  });
  await press(page, 'New model');
  await write(page, floor(2));
  await page.getByText('storage is full').waitFor();
  await page.reload();
  await expectText(page, floor(2));
  expect(await listed(page)).toEqual(['Floor 2 (not kept)', 'Floor 1']);
  await choose(page, 'Floor 1');
  await expectResult(page, 1);
  await press(page, 'Delete');
  await expect.poll(() => listed(page)).toEqual(['Floor 2']);
  expect(await page.getByText('storage is full').count()).toBe(0);
});

it('says when storage is forbidden, and still works', async () => {
  const page = await open();
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'indexedDB'])
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      });
  });
  await page.reload();
  await write(page, floor(2));
  await page.getByText('lets the page store nothing').waitFor();
  await page.reload();
  await expectResult(page, 2);
  await drop(page, { 'centre.yaml': CENTRE, 'points.csv': LONG_TABLE });
  await expectResult(page, 10_000);
  await choose(page, 'Floor 2 (not kept)');
  await expectResult(page, 2);
});

it('takes the names that come with an .nl file, and tells the format of what is typed over it', async () => {
  const page = await open();
  await drop(page, { 'a.col': 'width\n', 'a.nl': NL, 'a.row': 'enough\ncost\n' });
  await expectResult(page, 5);
  expect(await page.locator('#view').innerText()).toMatch(/width[^]*enough/);
  await write(page, floor(3));
  await press(page, 'Solve');
  await expectResult(page, 3);
  await write(page, NL);
  await press(page, 'Solve');
  await expectResult(page, 5);
  expect(await listed(page)).toContain('a.nl');
});

it('edits small gzipped and Windows-1252 files', async () => {
  const page = await open();
  await drop(page, { 'a.yaml.gz': gzipSync(floor(1)) });
  await expectText(page, floor(1));
  await drop(page, { 'b.yaml': Buffer.from(floor(2, 'Caf\xe9 \x80'), 'latin1') });
  await expectText(page, floor(2, 'Café €'));
});

it('underlines an unknown Φ, and asks what a first λ of 0,5 means', async () => {
  const model = (phi: string) =>
    `variables:\n  x: {}\nminimize: x^2\nconstraints:\n  a: { formula: x >= 1, phi: ${phi} }\n  b: x <= 2\n`;
  const page = await open(link({ model: model('hpx'), lambda: '1,2' }));
  expect(await page.locator('.cm-lintRange-error').innerText()).toBe('hpx');
  await write(page, model('typed'));
  await press(page, 'Solve');
  // In a link of an earlier release, a comma always separates.
  await expectResult(page, 1);
  await page.getByLabel('First λ').fill('0,5');
  await press(page, 'Solve');
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/First λ: '0,5' is unclear: write 0\.5/);
});

it('solves a model with a dropped table, which can be edited and goes with a link', async () => {
  const page = await open(link({ model: CENTRE }), CLIPBOARD);
  await expect.poll(() => page.getByRole('status').innerText()).toMatch(/points\.csv' is not here yet: drop it/);
  await drop(page, { 'points.csv': 'x\n1\n2\n6\n' });
  await expectResult(page, 14);
  await press(page, 'points.csv');
  await page.getByRole('textbox', { name: 'Table' }).press('ControlOrMeta+End');
  await page.keyboard.insertText('7');
  await press(page, 'Copy link');
  await page.getByText('Link copied').waitFor();
  await expectResult(await open(await page.evaluate(() => navigator.clipboard.readText())), 26);
});

it('fits a dropped table, with standard errors and plots, and the fit of the gallery', async () => {
  const page = await open();
  await drop(page, { 'line.csv': 't;y\n-1;0,5\n0;3,0\n1;2,5\n' });
  await page.getByLabel('Formula').fill('y = a * t + b');
  await page.getByLabel('Starts').fill('a = 3');
  await press(page, 'Fit');
  // The residuals are −½, 1 and −½, so s² = 1.5, and the variances are s²/2 and s²/3.
  const numbers = async () => (await parameters(page)).map(([name, value, error]) => [name, +value, +error]);
  await expect.poll(numbers).toEqual([
    ['a', expect.closeTo(1, 5), expect.closeTo(Math.sqrt(0.75), 3)],
    ['b', expect.closeTo(2, 5), expect.closeTo(Math.sqrt(0.5), 3)],
  ]);
  expect(await page.locator('.plot figcaption').allInnerTexts()).toEqual(['Data and curve', 'Residuals']);
  await page.getByLabel('Bounds and constraints').fill('a <= 0.5');
  await page.reload();
  await expect.poll(async () => (await parameters(page))[0]).toEqual(['a', '0.5', 'on a bound', '']);

  // The tea's readings scatter by a few tenths of a degree about 20 + 70·exp(−0.082·t).
  await choose(page, 'A fit: cooling tea');
  await expect
    .poll(async () => (await numbers()).map(([, value]) => value))
    .toEqual([expect.closeTo(20, 0), expect.closeTo(70, 0), expect.closeTo(0.082, 2)]);
  expect(await status(page)).toBe('optimal');
});

it('shows the settings on a phone, has controls of 44 px, and brings the result on screen', async () => {
  const page = await open('', PHONE);
  await expect.poll(() => inForce(page)).toContain('First c: 1');
  await page.getByText('Solver settings', { exact: true }).click();
  await press(page, 'Solve');
  await expect.poll(() => status(page)).toBe('optimal');
  const box = await page.locator('.facts').boundingBox();
  expect(box && box.y > 0 && box.y + box.height < PHONE.viewport.height).toBe(true);

  const small = () =>
    page
      .locator('button, select, summary, input:not([type=checkbox]), label:has([type=checkbox])')
      .evaluateAll((controls) =>
        controls
          .filter((control) => control.checkVisibility() && control.getBoundingClientRect().height < 44)
          .map((control) => control.outerHTML),
      );
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await page.locator('#view :is(.plot, .scene, table)').first().waitFor();
    expect(await small()).toEqual([]);
  }
  await choose(page, 'A fit: cooling tea');
  await page.getByText('Data and curve').waitFor();
  expect([await small(), await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([[], 390]);
});

it('goes on with a run that met its limit', async () => {
  const page = await open();
  await page.getByLabel('Most iterations').fill('2');
  await press(page, 'Solve');
  const rows = async () => (await cells(page.getByRole('table'))).length;
  await page.getByRole('tab', { name: 'Iterations' }).click();
  await expect.poll(rows).toBe(2);
  await press(page, 'Go on');
  await expect.poll(rows).toBeGreaterThan(2);
});
