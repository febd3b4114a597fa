/** The tests need Chrome, and Dawn borrows its software driver. This installs one where there is none. */
import { CHROME_REMEDY, DOWNLOAD_FOLDER, findChrome } from '../../dist/host/node/find-chrome.js';
import { installWithApt } from './apt.js';

async function download() {
  const { Browser, detectBrowserPlatform, install, resolveBuildId } = await import('@puppeteer/browsers');
  const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform(), 'stable');
  await install({ browser: Browser.CHROME, buildId, cacheDir: DOWNLOAD_FOLDER });
}

async function ensureChrome() {
  for (const [source, install] of Object.entries({
    apt: () => installWithApt(['chromium']),
    'Chrome for Testing': download,
  })) {
    if (findChrome()) break;
    console.error(`Chrome was not found. Trying ${source}.`);
    try {
      await install();
    } catch (error) {
      console.error(`That failed: ${error.message}`);
    }
  }
  const chrome = findChrome();
  if (!chrome) throw new Error(`The tests need Chrome, and it could not be installed. ${CHROME_REMEDY}`);
  return chrome;
}

try {
  console.log(`Chrome: ${await ensureChrome()}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
