import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { studyReport } from '../../src/report/study-report.js';
import { madeUpManagement } from '../report/made-up-management.js';
import { scratchFolder } from '../support/helpers.js';
import { CHROMIUM, launchChromium } from './chromium.js';

const AWKWARD = `</script><img src=x onerror="document.title='run'"> & <!--`;

describe.skipIf(!CHROMIUM && !process.env.REQUIRE_CHROMIUM)('report.html in Chromium', () => {
  let browser, source;
  beforeAll(async () => {
    const results = madeUpManagement({
      name: AWKWARD,
      vary: { steepness: ['0.6', AWKWARD] },
      weights: [1, 0],
      procedures: ['gentle', AWKWARD, 'hard'],
      estimators: { plain: { sd: 0.1, failEvery: 5 }, [AWKWARD]: { sd: 0.1 } },
    });
    source = studyReport(results)['report.html'];
    browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);

  /** The page, alone in its folder. The test fails if it logs an error or asks for anything else. */
  async function open(options = {}) {
    const address = pathToFileURL(join(scratchFolder({ 'report.html': source }), 'report.html')).href;
    const page = await browser.newPage(options);
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect({ requests, errors }).toEqual({ requests: [address], errors: [] });
    });
    await page.goto(address);
    return page;
  }

  /** The values of one dimension that are drawn. */
  const shown = (page, dimension) =>
    page.evaluate((name) => {
      const parts = [...document.querySelectorAll(`figure[data-${name}], figure [data-${name}]`)];
      const visible = parts.filter(
        (part) => part.checkVisibility() && part.getBoundingClientRect().width > 0,
      );
      return [...new Set(visible.map((part) => part.dataset[name]))].sort();
    }, dimension);
  const chooser = (page, label) => page.getByLabel(label, { exact: true });

  it('shows only what is chosen, and keeps failures in sight', async () => {
    const page = await open();
    for (const [label, dimension, value] of [
      ['Scenario cell', 'cell', '2'],
      ['Procedure', 'procedure', 'hard'],
      ['Estimator', 'estimator', AWKWARD],
      ['Quantity', 'quantity', 'biomass'],
    ]) {
      expect((await shown(page, dimension)).length).toBeGreaterThan(1);
      await chooser(page, label).selectOption(value);
      expect(await shown(page, dimension)).toEqual([value]);
    }
    const text = await page.locator('body').innerText();
    expect(text).toContain('K is at its upper bound');
    expect(text).toContain('Nothing in this section matches the choice.');
    const pairs = await page.locator('tr[data-baseline]:visible').allInnerTexts();
    expect(pairs).toEqual(Array(4).fill(expect.stringContaining('hard')));
  });

  it('works from the keyboard', async () => {
    const page = await open();
    await page.locator('nav a').last().focus();
    for (const key of ['Tab', 'ArrowDown']) await page.keyboard.press(key);
    expect(await shown(page, 'cell')).toEqual(['pooled']);
    for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect(await shown(page, 'cell')).toEqual(['1', '2', 'pooled']);
  });

  it('keeps an awkward name as text', async () => {
    const page = await open();
    await chooser(page, 'Procedure').selectOption({ label: AWKWARD });
    expect(await shown(page, 'procedure')).toEqual([AWKWARD]);
    expect(await page.title()).toBe(AWKWARD);
    expect(await page.locator('#findings b').allInnerTexts()).toContain(AWKWARD);
    expect(await page.locator('img, script').count()).toBe(1);
  });

  it('prints every figure, whatever is chosen', async () => {
    const page = await open();
    await chooser(page, 'Scenario cell').selectOption('2');
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('.panel:visible').count()).toBe(await page.locator('.panel').count());
    expect(await page.locator('form').isVisible()).toBe(false);
  });

  it('shows every figure, and no dead controls, without script', async () => {
    const page = await open({ javaScriptEnabled: false });
    expect(await page.locator('.panel:visible').count()).toBe(await page.locator('.panel').count());
    expect(await page.locator('form').isVisible()).toBe(false);
  });
});
