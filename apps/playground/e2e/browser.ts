import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { preview, type PreviewServer } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { findProgram } from './engines/driver.js';

export const launchChromium = (): Promise<Browser> =>
  chromium.launch({ executablePath: findProgram(['chromium', 'chromium-browser', 'google-chrome'], 'chromium') });

/**
 * Serves the built app on loopback, and returns the function that opens it. A test fails if its pages throw, show a
 * dialog, break the security policy, or fetch from anywhere else.
 */
export function usePlayground(): (address?: string, options?: BrowserContextOptions) => Promise<Page> {
  let server: PreviewServer;
  let browser: Browser;
  const complaints: string[] = [];

  beforeAll(async () => {
    const root = fileURLToPath(new URL('..', import.meta.url));
    server = await preview({ root, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  return async (address = '', options = {}) => {
    const home = server.resolvedUrls?.local[0] ?? '';
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(45_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('dialog', (dialog) => (complaints.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
    page.on('request', (request) => {
      const url = request.url();
      if (!url.startsWith(home) && !/^(blob|data|file):/.test(url)) complaints.push(`request: ${url}`);
    });
    await page.goto(new URL(address, home).href);
    return page;
  };
}

/** The fragment of a link with these fields. */
export const link = (fields: Record<string, string>): string => `#${new URLSearchParams(fields)}`;

export const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).click();

export const choose = (page: Page, label: string): Promise<string[]> =>
  page.getByLabel('Gallery').selectOption({ label });

/** Selects all in the editor, and types over it. */
export async function write(page: Page, model: string): Promise<void> {
  await page.getByRole('textbox', { name: 'Model' }).press('ControlOrMeta+a');
  await page.keyboard.insertText(model);
}

/** Opens a view, and waits until it has all its answers. */
export async function show(page: Page, name: string): Promise<void> {
  await page.getByRole('tab', { name }).click();
  await settled(page);
}

export const settled = (page: Page): Promise<void> => page.locator('#view [aria-busy=false]').waitFor();

export const status = (page: Page): Promise<string> => page.locator('.status .badge').innerText();

/** The text of the figure whose title begins so. */
export const fact = (page: Page, title: string): Promise<string> =>
  page.locator(`dt:text-matches("^${title}") + dd`).innerText();

export const cells = (table: Locator): Promise<string[][]> =>
  table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent ?? '')));

/** Waits for a run to end with this objective and status. */
export async function expectResult(page: Page, objective: number, digits = 4, ending = 'optimal'): Promise<void> {
  await expect.poll(async () => +(await fact(page, 'Objective'))).toBeCloseTo(objective, digits);
  expect(await status(page)).toBe(ending);
}
