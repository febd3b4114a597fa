import { expect, it } from 'vitest';
import { until, useBrowser } from '../support/browser.js';

const open = useBrowser();

it("the benchmark page checks the page's device, with code that loads only then", async () => {
  const page = await open('?cells=1500#benchmark');
  const scripts = () => page.evaluate('performance.getEntriesByType("resource").map(({ name }) => name).join()');
  const start = await page.waitForSelector('[name="Check this GPU"]');
  expect(await scripts()).not.toMatch(/doctor/);
  await start.click();
  page.setDefaultTimeout(0);
  await until(page, '/failed\\.$/.test(document.querySelector("#doctor [role=status]").textContent)');
  expect(await scripts()).toMatch(/doctor/);
  expect(await page.$eval('#doctor pre', ({ textContent }) => textContent)).toMatch(
    /^Bowshock \d.*\nPlatform: .*Chrome.*\nAdapter: \w[^]*\n\d\d checks passed and 0 failed/,
  );
});
