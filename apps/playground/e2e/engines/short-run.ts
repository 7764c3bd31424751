// What depends on the browser's engine, in Firefox and in WebKit. The full run is in Chromium.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { link } from '../browser.js';
import type { Driver, Point } from './driver.js';
import { launchFirefox } from './firefox.js';
import type { Seen } from './probe.js';
import { serve, type Server } from './server.js';
import { launchWebKit } from './webkit.js';

const CAPPED = 'variables:\n  x: {}\nminimize: (x - 3)^2\nconstraints:\n  top: x <= 1\n';

describe.each([
  ['Firefox', launchFirefox],
  ['WebKit', launchWebKit],
])('%s', (name, launch) => {
  let server: Server;
  let browser: Driver;
  let visits = 0;

  beforeAll(async () => {
    server = await serve();
    browser = await launch(server.home);
  });
  afterEach(async () => expect([...(await seen()).complaints, ...server.refused]).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  /** A new query makes the browser load the page anew. */
  const open = (fields: Record<string, string>): Promise<void> =>
    browser.goto(`${server.home}?${visits++}${link(fields)}`);
  const seen = (): Promise<Seen> => browser.evaluate(() => (window as unknown as { seen: Seen }).seen);
  const count = (selector: string): Promise<number> =>
    browser.evaluate((wanted) => document.querySelectorAll(wanted).length, selector);
  const fact = (title: string): Promise<string | undefined> =>
    browser.evaluate(
      (wanted) =>
        [...document.querySelectorAll('#view dt')].find((term) => term.textContent === wanted)?.nextSibling
          ?.textContent ?? undefined,
      title,
    );
  /** The point at these shares of an element's width and height. */
  const within = (selector: string, across = 0.5, down = 0.5): Promise<Point> =>
    browser.evaluate(
      (at): Point => {
        const element = document.querySelector(at.selector) as Element;
        element.scrollIntoView({ block: 'nearest' });
        const { x, y, width, height } = element.getBoundingClientRect();
        return [x + at.across * width, y + at.down * height];
      },
      { selector, across, down },
    );
  async function expectOptimum(objective: number): Promise<void> {
    await expect.poll(async () => Number((await fact('Objective')) ?? NaN)).toBeCloseTo(objective, 4);
    expect(await browser.evaluate(() => document.querySelector('.status .badge')?.textContent)).toBe('optimal');
  }
  async function keepPicture(title: string): Promise<void> {
    const folder = process.env.ALM_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name}-${title}.png`), await browser.screenshot());
  }

  it('solves in a worker, and draws every view', async () => {
    await open({ model: CAPPED });
    await expectOptimum(4);
    expect((await seen()).workers).toBeGreaterThan(0);
    const drawn = {
      Iterations: 'tbody tr',
      Landscape: 'svg path',
      Duality: 'svg path',
      Compare: 'tbody tr',
      'Try a Φ': 'svg path',
      Result: 'svg path',
    };
    for (const [view, selector] of Object.entries(drawn)) {
      const tabs = await browser.evaluate(() =>
        [...document.querySelectorAll('[role=tab]')].map((tab) => tab.textContent),
      );
      await browser.drag(await within(`[role=tab]:nth-child(${tabs.indexOf(view) + 1})`));
      await expect
        .poll(() => browser.evaluate(() => document.querySelector('[role=tab][aria-selected=true]')?.textContent))
        .toBe(view);
      await expect
        .poll(async () => (await count(`#view ${selector}`)) > 0 && (await count('#view [aria-busy=true]')) === 0)
        .toBe(true);
      expect(await count('#view [role=alert]')).toBe(0);
      await keepPicture(view);
    }
  });

  it('factorises with the WebAssembly kernels', async () => {
    // The least t with tI − A ⪰ 0 is the largest eigenvalue of A. With 1 beside the diagonal, that is 2 cos(π / (n + 1)).
    const order = 30;
    const A = Array.from({ length: order }, (_, i) =>
      Array.from({ length: order }, (_, j) => +(Math.abs(i - j) === 1)),
    );
    const model = {
      parameters: { A },
      variables: { t: {} },
      minimize: 't',
      constraints: [`psd(t * eye(${order}) - A)`],
    };
    await open({ model: JSON.stringify(model), file: 'model.json' });
    await expectOptimum(2 * Math.cos(Math.PI / (order + 1)));
    expect((await seen()).kernels.join()).toMatch(/chol|factor|eigen/i);
  });

  it('lets the chain be dragged', async () => {
    await open({ view: 'chain' });
    await expect.poll(() => fact('Status')).toBe('optimal');
    // To (1, −0.65).
    const goal = await within('.scene', 0.75, 0.75);
    await browser.drag(await within('.hand'), await within('.scene', 0.7, 0.6), goal);
    const lastJoint = (): number[] =>
      ['cx', 'cy'].map((key) => Number([...document.querySelectorAll('.links circle')].at(-1)?.getAttribute(key)));
    await expect.poll(() => browser.evaluate(lastJoint)).toEqual([expect.closeTo(1, 1), expect.closeTo(-0.65, 1)]);
    await keepPicture('Chain');
  });

  it('solves a dropped file, and has it still after a reload', async () => {
    await open({ model: CAPPED });
    await expectOptimum(4);
    // It is too long for the editor and the address, so it is kept in the browser's database.
    const bytes = [...gzipSync(CAPPED.replace('x <= 1', 'x <= 0') + '# padding\n'.repeat(30_000))];
    await browser.evaluate((content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(content)], 'a.yaml.gz'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, bytes);
    await expectOptimum(9);
    await browser.reload();
    await expectOptimum(9);
  });
});
