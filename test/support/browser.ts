import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { scratch } from './files.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

// Without these, Chromium contacts its vendor in the background.
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/**
 * Starts one Chromium for a test file, and returns `open(html, contextOptions?)`, which gives a page.
 * The test fails if that page logs an error or a warning, opens a dialog or requests anything.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  });
  afterAll(() => browser?.close());

  return async (html, options = {}) => {
    const url = pathToFileURL(join(scratch({ 'page.html': html }), 'page.html')).href;
    const viewport = { width: 1280, height: 900 };
    const page = await browser.newPage({ viewport, offline: true, ...options });
    const faults = watchFaults(page, url);
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await drawn(page);
    return page;
  };
}

/** Waits until every figure shows the page's present state. */
export const drawn = (page) => page.locator('[aria-busy]').first().waitFor({ state: 'detached' });

function watchFaults(page, url) {
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => faults.push(`${message.type()}: ${message.text()}`));
  page.on('dialog', (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    const isOwn = request.url() === url || /^(data|blob):/.test(request.url());
    if (!isOwn) faults.push(`request: ${request.url()}`);
  });
  return faults;
}

function findChromium() {
  const dirs = (process.env.PATH ?? '').split(delimiter);
  const found = NAMES.flatMap((name) => dirs.map((dir) => join(dir, name))).find(existsSync);
  if (!found) throw new Error(`The browser tests need one of ${NAMES.join(', ')} on PATH.`);
  return found;
}
