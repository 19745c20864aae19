import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatNumber } from '../../src/shared/text.ts';
import { drawn, useBrowser } from '../support/browser.ts';
import { textOf } from '../support/runs.ts';
import { campaignIn } from './support.ts';

const openPage = useBrowser();
const HOSTILE = '<img src=x onerror=alert(1)> #?%';

async function overviewOf(only, viewport) {
  const grid = { 'targets.density.max': [2.6, 2.8, 3.2], 'ga.seed': [1, 2] };
  const jobs = { [HOSTILE]: {}, lean: { set: { 'phases.filler.fraction': [0.05, 0.2] } } };
  const { open, out } = campaignIn({ jobs, grid });
  await open().run({ only });
  const page = await openPage(textOf(out, 'overview.html'), viewport && { viewport });
  return { page, out, rows: await open().collect() };
}

test('the overview plots every job, sums up seeds, and links to each report', async () => {
  const { page, out, rows } = await overviewOf();
  const links = await page.$$eval('#jobs tbody a', (all) =>
    all.map((link) => [link.textContent, decodeURIComponent(link.getAttribute('href'))]),
  );
  expect(links.map(([name]) => name)).toEqual(rows.map(({ job }) => job));
  for (const [, path] of links) expect(existsSync(join(out, path))).toBe(true);
  expect(await page.locator('#seeds tbody tr').count()).toBe(6);

  const stiffest = Math.max(...rows.map(({ properties }) => properties.youngs_modulus.value));
  expect(await page.textContent('#unbeaten tbody tr:last-child')).toContain(formatNumber(stiffest));

  const figure = page.locator('#sweep figure').nth(1);
  const dots = figure.locator('.plot circle');
  expect(await dots.count()).toBe(rows.length);
  await dots.last().hover({ force: true });
  expect(await figure.locator('.tip').textContent()).toContain(
    formatNumber(rows.at(-1).properties.youngs_modulus.value),
  );

  await page.getByLabel('Against').selectOption('ga.seed');
  await drawn(page);
  expect(await figure.locator('.plot').textContent()).toContain('ga.seed');
});

test('it holds on a phone, and with jobs that have not run', async () => {
  const { page } = await overviewOf('lean/*2.6', { width: 360, height: 740 });
  expect(await page.locator('.counts li').allTextContents()).toEqual(['10 pending', '2 done']);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  expect(await page.innerHTML('main')).not.toMatch(/NaN|undefined/);
});
