import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../verification/core/programs.testkit.js';
import { sampleResults } from '../results.testkit.js';
import { renderReport } from './report.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);
const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((what) => `--disable-${what}`);

/** Runs in the page: the least WCAG contrast of any text against what lies behind it. */
function leastContrast() {
  const pixel = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  const luminance = (...layers) => {
    for (pixel.fillStyle of layers) pixel.fillRect(0, 0, 1, 1);
    const linear = [...pixel.getImageData(0, 0, 1, 1).data].map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05;
  };
  const grounds = (node) => (node ? [...grounds(node.parentElement), getComputedStyle(node).backgroundColor] : []);
  const ratios = [...document.querySelectorAll('h1, p, a, td, th, dt, code, .badge, .sign, text')].map((node) => {
    const { color, fill } = getComputedStyle(node);
    const ratio = luminance(node.matches('text') ? fill : color) / luminance(...grounds(node));
    return Math.max(ratio, 1 / ratio);
  });
  return Math.min(...ratios);
}

describe.skipIf(lacks('chromium'))('the report in a browser', () => {
  let browser, folder;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath, args: [...QUIET, '--no-first-run'] });
    folder = mkdtempSync(join(tmpdir(), 'browser-'));
    writeFileSync(join(folder, 'report.html'), renderReport(sampleResults(1)));
  });
  afterAll(async () => {
    await browser?.close();
    if (folder) rmSync(folder, { recursive: true });
  });

  /** Every test also requires that the page asks for nothing and complains of nothing. */
  async function open(options = {}) {
    const url = pathToFileURL(join(folder, 'report.html')).href;
    const page = await browser.newPage(options);
    const noise = [];
    page.on('console', (message) => noise.push(message.text()));
    page.on('pageerror', (error) => noise.push(error.message));
    page.on('request', (request) => request.url() !== url && noise.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(noise).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  test('on a phone nothing overflows, and the first screen gives the verdict and the cause', async () => {
    const page = await open({ viewport: { width: 360, height: 700 } });
    expect(await page.textContent('h1')).toBe('✗ 1 of 4 checks failed');
    const cause = page.locator('.lead');
    expect(await cause.textContent()).toContain('must be 2 ± 0.2');
    const { y, height } = await cause.boundingBox();
    expect(y + height).toBeLessThan(700);
    await page.click('.unfold');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await page.locator('math mfrac').boundingBox()).height).toBeGreaterThan(25);
  });

  test('the keyboard reaches the failure and folds it, and every link has a target', async () => {
    const page = await open();
    for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
    await page.waitForURL(/#part-time-order-cnle$/);
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    expect(await page.getAttribute('#part-time-order-cnle', 'open')).toBeNull();
    const dead = await page.$$eval('a', (links) => links.filter(({ hash }) => !document.getElementById(hash.slice(1))));
    expect(dead).toEqual([]);
    await page.click('#overview a[href="#part-theorem-3.2-cube"]');
    expect(await page.getAttribute('[id="part-theorem-3.2-cube"]', 'open')).toBe('');
  });

  test('a change of address unfolds its target, but never undoes a fold made since the click', async () => {
    const page = await open();
    const openAfterAddressChange = (action) =>
      page.$eval(
        '#part-time-order-cnle',
        async (fold, action) => {
          const changed = new Promise((resolve) => addEventListener('hashchange', resolve));
          if (action === 'back' || action === 'forward') history[action]();
          else
            for (const control of [document.querySelector(`a[href="#${fold.id}"]`), fold.querySelector('summary')])
              control.click();
          await changed;
          return fold.open;
        },
        action,
      );
    expect(await openAfterAddressChange('follow and fold')).toBe(false);
    expect(await openAfterAddressChange('back')).toBe(false);
    expect(await openAfterAddressChange('forward')).toBe(true);
  });

  test('text is legible in light and dark, and print is light and unfolded', async () => {
    const page = await open({ colorScheme: 'light' });
    const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await page.evaluate(leastContrast)).toBeGreaterThan(4.5);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await ground()).toBe('rgb(20, 23, 28)');
    expect(await page.evaluate(leastContrast)).toBeGreaterThan(4.5);
    await page.emulateMedia({ media: 'print' });
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    expect(await ground()).toBe('rgb(255, 255, 255)');
    expect(await page.locator('details:not([open])').count()).toBe(0);
    expect(new Set(await page.locator('.badge').allTextContents())).toEqual(
      new Set(['✓ pass', '✗ fail', '≠ refuted', '– not applicable']),
    );
  });
});
