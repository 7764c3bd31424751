import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { cells, choose, expectResult, fact, link, press, show, status, usePlayground, write } from './browser.js';

const open = usePlayground();

/** Its minimum is 4, at x = 1, with the multiplier 4. */
const capped = (name = 'top') => `variables:\n  x: {}\nminimize: (x - 3)^2\nconstraints:\n  ${name}: x <= 1\n`;

/** The valley's lowest point is outside the disc, so the solution is on the circle. */
const valley = Math.min(
  ...Array.from({ length: 20_000 }, (_, k) => [Math.cos(k / 10_000), Math.sin(k / 10_000)])
    .filter(([x, y]) => y <= 1.4 - x)
    .map(([x, y]) => (1.5 - x) ** 2 + 2 * (y - x * x) ** 2),
);

const KNOWN: Record<string, [objective: number, digits?: number, status?: string]> = {
  'A valley cut by a disc': [valley],
  'Example 20: no dual solution': [-1],
  'Example 21: an exact penalty': [0],
  'Example 22: Table 1': [-1],
  // The iterates escape towards the dual value 0, outside the cone. The best feasible point has f* = 1.
  'A duality gap': [1, 4, 'stalled'],
  'A second-order cone': [2],
  // P = [[5, 1], [1, 1]]/4 solves A'P + PA = −I.
  'A matrix inequality': [1.5],
  // The continuous string's energy, 2·load²·a³/3 − load·depth with a = √0.1, which the mesh meets to O(h²).
  'The obstacle problem': [(200 * 0.1 ** 1.5) / 3 - 5, 3],
  // With height = 4·radius the area is 12π·radius².
  'A drinks can': [12 * Math.PI * (330 / (4 * Math.PI)) ** (2 / 3), 3],
  // Lyon saves most on Madrid, and its last 75 go to Milan. Leipzig supplies the rest.
  'A transport plan': [275 * 12 + 75 * 4 + 250 * 9 + 300 * 7, 1],
  // Two of the three are 10 apart, and (2, 3) is 5 from each of them.
  'Kinks: the fairest meeting point': [5],
};

it('solves each entry of the gallery to its known value, with the network off', async () => {
  const page = await open(link({ model: capped() }));
  await page.context().setOffline(true);
  await expectResult(page, 4);
  const titles = await page.getByLabel('Gallery').locator('option').allTextContents();
  expect(titles.slice(1)).toEqual([...Object.keys(KNOWN), 'A fit: cooling tea']);
  for (const [title, known] of Object.entries(KNOWN)) {
    // Neighbours have different values, so the last result cannot pass for this one.
    await choose(page, title);
    await expectResult(page, ...known);
  }
});

it("shows the paper's Table 1", async () => {
  const page = await open('#view=iterations');
  await choose(page, 'Example 22: Table 1');
  await page.getByText('Found a global minimum').waitFor();
  expect(await page.getByLabel('Scale the problem').isChecked()).toBe(false);
  const rows = (await cells(page.getByRole('table'))).slice(0, 10);
  expect([1, 2, 3, 4].map((k) => rows.map((row) => +row[k]))).toEqual([
    [2, -3, 1.5, -1.5, 1.2, -1.2, 1.0909, -1.0909, 1.0435, -1.0435],
    [1, 4, 0, 3, 0, 2.4, 0, 2.1818, 0, 2.087],
    [1, 0, 6, 0, 3, 0, 2.4, 0, 2.1818, 0],
    [3, 3, 6, 6, 12, 12, 24, 24, 48, 48],
  ]);
});

it('steps one iteration at a time, and stops while paused', async () => {
  const page = await open('#view=iterations');
  await expect.poll(() => status(page)).toBe('optimal');
  const whole = await cells(page.getByRole('table'));
  for (const n of [0, 1, 2]) {
    await press(page, 'Step');
    await page.getByText(`After iteration ${n},`).waitFor();
    expect(await cells(page.getByRole('table'))).toEqual(whole.slice(0, n + 1));
  }
  await press(page, 'Stop');
  await expect.poll(() => status(page)).toBe('aborted');
});

it('stops a long solve, and a long step, and then solves again', async () => {
  // A gradient step carries news of the ends only one node further, so this string needs 50,000 of them.
  const model = 'variables:\n  x: { size: 100000 }\nminimize: sum(diff(concat(0, x, 0))^2) - sum(x)\n';
  const underWay = /[1-9]\d* inner steps in/;
  const page = await open(link({ model, inner: 'lbfgs:maxSteps=1000000', schedule: 'constant' }));
  await page.getByText(underWay).waitFor();
  await press(page, 'Stop');
  await expect.poll(() => status(page)).toBe('aborted');
  expect(+(await fact(page, 'Objective'))).toBeLessThan(0);

  await press(page, 'Step');
  await page.getByText(underWay).waitFor();
  await press(page, 'Stop');
  await page.getByText('stopping', { exact: true }).waitFor();
  await page.getByText('Stopped in the middle of a step').waitFor();
  await choose(page, 'A second-order cone');
  await expectResult(page, 2);
});

it('reports a typo at its place, until it is mended', async () => {
  const page = await open();
  const editor = page.getByRole('textbox', { name: 'Model' });
  const model = 'variables:\n  speed: {}\nminimize: (speed - 2)^2 + sped\n';
  await write(page, model);
  await expect.poll(() => page.getByRole('status').innerText()).toMatch(/:3:27: .*'sped'.*Did you mean 'speed'/);
  expect(await page.locator('.cm-lintRange-error').innerText()).toBe('sped');
  await write(page, model.replace('sped', 'speed'));
  await page.locator('.cm-lintRange-error').waitFor({ state: 'detached' });
  await editor.press('ControlOrMeta+Enter');
  await expectResult(page, 1.75);
});

it('restores the model, the settings and the view from a copied link', async () => {
  const page = await open('', { permissions: ['clipboard-read', 'clipboard-write'] });
  const model = `# 100% θ & more\n${capped()}`;
  await write(page, model);
  await page.getByLabel('Function Φ', { exact: true }).selectOption('frisch');
  await page.getByLabel('Options: Function Φ').fill('extrapolate=0.5');
  await page.getByLabel('First c').fill('7');
  await page.getByRole('tab', { name: 'Iterations' }).click();
  await press(page, 'Copy link');
  await page.getByText('Link copied').waitFor();

  const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await expect.poll(() => status(other)).toBe('optimal');
  expect((await other.locator('.cm-line').allTextContents()).join('\n')).toBe(model);
  expect(await other.getByLabel('Options: Function Φ').inputValue()).toBe('extrapolate=0.5');
  expect((await cells(other.getByRole('table')))[0][3]).toBe('7');
  await show(other, 'Result');
  expect(await fact(other, 'Φ')).toBe('frisch');
});

it('solves a dropped file of each format', async () => {
  const header = 'g3 1 1 0\n1 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 1\n0 0\n0 0 0 0 0\n';
  const files: [name: string, content: string | Buffer, minimum: number][] = [
    ['a.json', '{ "variables": { "x": { "lower": 3 } }, "minimize": "x" }', 3],
    ['b.yaml.gz', gzipSync(capped()), 4],
    // Each of these is min x subject to x ≥ its minimum.
    ['c.nl', `${header}O0 0\nn0\nb\n2 5\nk0\nG0 1\n0 1\n`, 5],
    ['d.dat-s', '1\n1\n1\n1\n0 1 1 1 6\n1 1 1 1 1\n', 6],
    [
      'e.cbf',
      'VER\n1\nOBJSENSE\nMIN\nVAR\n1 1\nF 1\nCON\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 -7\n',
      7,
    ],
    ['f.mps', 'ROWS\n N f\n G r\nCOLUMNS\n x f 1 r 1\nRHS\n r 8\nENDATA\n', 8],
    ['g.lp', 'min\n x\nst\n x >= 9\nend\n', 9],
  ];
  const page = await open();
  await expect.poll(() => status(page)).toBe('optimal');
  for (const [name, content, minimum] of files) {
    const dataTransfer = await page.evaluateHandle(
      ({ name, bytes }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      { name, bytes: [...Buffer.from(content)] },
    );
    await page.locator('.source').dispatchEvent('drop', { dataTransfer });
    await expectResult(page, minimum);
  }
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'f.yaml', mimeType: '', buffer: Buffer.from(capped(), 'utf16le') });
  await expectResult(page, 4);
});

it('explains a bad file or setting, and goes on working', async () => {
  const page = await open(link({ model: capped(), phi: 'hrp' }));
  const alert = () => page.getByRole('alert').innerText();
  await expect.poll(alert).toMatch(/'hrp'/);
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'a.nl.gz', mimeType: '', buffer: gzipSync('g3').subarray(0, 12) });
  await expect.poll(alert).toMatch(/a\.nl\.gz/);
  await choose(page, 'A second-order cone');
  await expectResult(page, 2);
  await page.getByLabel('Tolerance').fill('tiny');
  await press(page, 'Solve');
  await expect.poll(alert).toBe("Tolerance: 'tiny' is not a number");
});

const HOSTILE = '<img src=x onerror=alert(1)>';

it('shows a name that looks like HTML as text, in every view', async () => {
  const page = await open(link({ model: capped(HOSTILE) }));
  await expectResult(page, 4);
  for (const name of ['Result', 'Iterations', 'Landscape', 'Duality']) {
    await page.getByRole('tab', { name }).click();
    await expect.poll(() => page.locator('#view').innerText()).toContain(HOSTILE);
    expect(await page.locator('img').count()).toBe(0);
  }
});

it('shows such text as text in any field of a link', async () => {
  const fields = ['file', 'model', 'phi', 'inner', 'lambda', 'c', 'formula', 'limit', 'view'];
  const page = await open(link(Object.fromEntries(fields.map((key) => [key, HOSTILE]))));
  await expect.poll(() => page.getByRole('alert').innerText()).toContain(HOSTILE);
  expect(await page.getByLabel('Inner solver', { exact: true }).inputValue()).toBe(HOSTILE);
  await show(page, 'Try a Φ');
  expect(await page.getByLabel('Φ(y, λ, c)').inputValue()).toBe(HOSTILE);
  expect(await page.locator('img').count()).toBe(0);
});

it("shows the name as text in the command's report, and in the playground's", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'alm-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'model.yaml'), capped(HOSTILE));
  const alm = fileURLToPath(new URL('../../cli/bin/alm.js', import.meta.url));
  execFileSync(process.execPath, [alm, 'solve', 'model.yaml', '--report', 'run.html', '--trace'], { cwd: folder });

  const playground = await open(link({ model: capped(HOSTILE) }));
  const [download] = await Promise.all([playground.waitForEvent('download'), press(playground, 'Save as a report')]);
  await download.saveAs(join(folder, 'saved.html'));

  for (const name of ['run.html', 'saved.html']) {
    const page = await open(pathToFileURL(join(folder, name)).href);
    await expectResult(page, 4);
    const [[constraint, multiplier]] = await cells(page.getByRole('table', { name: 'Multipliers' }));
    expect([constraint, +multiplier]).toEqual([HOSTILE, expect.closeTo(4, 4)]);
    expect(await page.locator('.legend').allInnerTexts()).toContain(HOSTILE);
    expect([await page.locator('img, script').count(), await page.locator('.plot').count()]).toEqual([0, 4]);
  }
});

it('opens from disk, without a server', async () => {
  await expectResult(await open(new URL('../dist/index.html', import.meta.url).href), valley);
});
