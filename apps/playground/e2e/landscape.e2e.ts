import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { link, press, settled, show, status, usePlayground } from './browser.js';

const open = usePlayground();
const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true };

async function landscape(variables: string, objective: string, constraints: string[], options = {}): Promise<Page> {
  const rows = constraints.map((formula, k) => `  r${k}: ${formula}\n`).join('');
  const model = `variables: ${variables}\nminimize: ${objective}\nconstraints:\n${rows}`;
  const page = await open(link({ model }), options);
  await expect.poll(() => status(page)).toBe('optimal');
  await show(page, 'Landscape');
  return page;
}

/** The window and the points of some marks, in the problem's units, as a reader would find them from the axes' ticks. */
function read(page: Page, marks = '.none'): Promise<{ window: number[][]; points: number[][] }> {
  return page.locator('.plot > svg').evaluate((svg, selector) => {
    const number = (element: Element | null, name: string) => Number(element?.getAttribute(name));
    const [left, top, wide, tall] = ['x', 'y', 'width', 'height'].map((k) => number(svg.querySelector('.frame'), k));
    const [across, up] = ['middle', 'end'].map((anchor, j) => {
      const ticks = [...svg.querySelectorAll(`:scope > text[text-anchor=${anchor}]`)]
        .map((text) => [j ? number(text, 'y') - 4 - top : number(text, 'x') - left, parseFloat(text.textContent)])
        .filter(([, value]) => !Number.isNaN(value));
      const [[a, from], [b, to]] = [ticks[0], ticks[ticks.length - 1]];
      return (pixel: number) => from + ((pixel - a) * (to - from)) / (b - a);
    });
    const pixels = [...svg.querySelectorAll(selector)].flatMap((mark) =>
      mark.tagName === 'circle'
        ? [[number(mark, 'cx'), number(mark, 'cy')]]
        : (mark.getAttribute('d')?.match(/[-\d.]+,[-\d.]+/g) ?? []).map((pair) => pair.split(',').map(Number)),
    );
    const window = [
      [across(0), across(wide)],
      [up(tall), up(0)],
    ];
    return { window, points: pixels.map(([a, b]) => [across(a), up(b)]) };
  }, marks);
}

const EQUALITY = '.line.colour-3 .stroke';
const FEASIBLE = '.area.colour-2 .stroke';
const width = ([from, to]: number[]) => to - from;

it('draws an equality only where it holds, beside a pole and at the end of a domain', async () => {
  const pole = await landscape('{ x: { start: 1 }, y: { start: 3 } }', '(x + 1)^2 + y^2', ['y == 1/x']);
  for (let k = 0; k < 2; k++) await pole.getByRole('application').press('-');
  await expect.poll(async () => (await read(pole, EQUALITY)).points.some(([x]) => x < -0.5)).toBe(true);
  await settled(pole);
  for (const [x, y] of (await read(pole, EQUALITY)).points) expect(x * y).toBeCloseTo(1, 1);

  const root = await landscape('{ x: { start: 1 }, y: { start: -1 } }', 'x^2 + (y - 1)^2', ['y == sqrt(x)']);
  const { points } = await read(root, EQUALITY);
  expect(Math.min(...points.map(([, y]) => y))).toBeCloseTo(0, 1);
  for (const [x, y] of points) expect(y * y).toBeCloseTo(x, 1);
  expect(await root.locator('.legend').innerText()).toContain('a formula has no value');
});

it('draws against the free variable if the other is fixed', async () => {
  const page = await landscape('{ x: { lower: 2, upper: 2 }, y: {} }', '(y - 3)^2', ['x + y <= 3']);
  expect(await page.locator('#view').innerText()).toContain('The bounds fix x at 2, so ℒ is drawn against y alone.');
  expect(Math.max(...(await read(page, FEASIBLE)).points.map(([y]) => y))).toBeCloseTo(1, 2);
});

it('fits the first window to a tiny disc, and keeps the last iterate while zooming', async () => {
  const page = await landscape('{ x: { start: 1 }, y: { start: 1 } }', 'x + y', ['x^2 + y^2 <= 0.002^2']);
  const { window, points } = await read(page, FEASIBLE);
  expect(width(window[1])).toBeLessThan(0.01);
  expect(points.length).toBeGreaterThan(100);
  for (const [x, y] of points) expect(Math.hypot(x, y)).toBeCloseTo(0.002, 4);

  await page.getByRole('slider', { name: 'Zoom' }).fill('2');
  await expect.poll(async () => width((await read(page)).window[1]) / width(window[1])).toBeCloseTo(0.01, 3);
  for (const [from, to] of (await read(page)).window) {
    expect(from).toBeLessThan(-0.002 * Math.SQRT1_2);
    expect(to).toBeGreaterThan(-0.002 * Math.SQRT1_2);
  }
  await press(page, 'Show all iterates');
  await expect.poll(async () => (await read(page)).window[1][1]).toBeGreaterThan(1);
});

it('pans by pointer, keyboard and touch, and zooms by a pinch', async () => {
  const page = await landscape('{ x: {}, y: {} }', 'x + y', ['x^2 + y^2 <= 1'], PHONE);
  const first = (await read(page)).window;
  /** How far the window has moved, in shares of itself. */
  const moved = async () => (await read(page)).window.map(([from], j) => (from - first[j][0]) / width(first[j]));
  const near = (...shares: number[]) => shares.map((share) => expect.closeTo(share, 1.5));
  await page.locator('.plot').scrollIntoViewIfNeeded();
  const frame = await page.locator('.frame').evaluate((one) => one.getBoundingClientRect().toJSON() as DOMRect);
  const at = (across: number, down: number) => ({
    x: frame.x + across * frame.width,
    y: frame.y + down * frame.height,
  });

  await page.mouse.move(at(0.5, 0.5).x, at(0.5, 0.5).y);
  await page.mouse.down();
  await page.mouse.move(at(0.8, 0.7).x, at(0.8, 0.7).y, { steps: 3 });
  await page.mouse.up();
  await expect.poll(moved).toEqual(near(-0.3, 0.2));
  await page.keyboard.press('Home');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowDown');
  await expect.poll(moved).toEqual(near(0.1, -0.1));

  const session = await page.context().newCDPSession(page);
  const touch = async (...frames: { x: number; y: number }[][]) => {
    for (const [k, touchPoints] of frames.entries()) {
      await session.send('Input.dispatchTouchEvent', { type: k ? 'touchMove' : 'touchStart', touchPoints });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  await touch([at(0.5, 0.7)], [at(0.5, 0.5)], [at(0.5, 0.3)]);
  await expect.poll(moved).toEqual(near(0.1, -0.5));
  await touch([at(0.3, 0.5), at(0.5, 0.5)], [at(0.3, 0.5), at(0.7, 0.5)]);
  await expect.poll(async () => width((await read(page)).window[0]) / width(first[0])).toBeCloseTo(0.5, 1);
});

it('gives any row a slider', async () => {
  const sides = Array.from({ length: 8 }, (_, k) => `cos(${k} * pi / 4) * x + sin(${k} * pi / 4) * y <= 1`);
  const page = await landscape('{ x: {}, y: {} }', '(x - 3)^2 + (y + 2)^2', sides);
  await page.getByRole('slider', { name: 'c', exact: true }).fill('0');
  await settled(page);
  const contours = () => page.locator('.line.colour-0 .stroke').getAttribute('d');
  const before = await contours();
  await page.getByLabel('Last slider’s row').selectOption({ label: 'r7' });
  await page.getByRole('slider', { name: 'λ r7' }).press('Home');
  await expect.poll(contours).not.toBe(before);
});
