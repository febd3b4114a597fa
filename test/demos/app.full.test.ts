import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { decode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { scratchFolder } from '../support/scratch.js';
import { until, useBrowser } from '../support/browser.js';

const open = useBrowser();
/** Small grids, for a software adapter. */
const APP = '?cells=1500';
const TUBE = "equation: euler\ngrid: { cells: [40] }\ninitial: { rho: 1, p: 'x < 0.5 ? 2 : 1' }\ntime: { end: 0.1 }\n";

const linkTo = (content) => `#link=${deflateSync(JSON.stringify(content)).toString('base64url')}`;
const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);
const shows = (page, selector, text) =>
  until(page, (query, part) => document.querySelector(query)?.textContent.includes(part), selector, text);
const steps = async (page) => Number(/\d+/.exec(await textOf(page, '#status'))[0]);
const times = async (page) => (await page.$eval('#status', ({ title }) => title)).match(/[\d.e-]{1,}/g).map(Number);
const settled = (page) => until(page, () => document.querySelector('#stage').ariaBusy === 'false');
const reaches = (page, count) =>
  until(page, (least) => Number(/\d+/.exec(document.querySelector('#status').textContent)?.[0]) >= least, count);
const pixels = (page, place = 0) => page.$$eval('#stage canvas', (all, which) => all[which].toDataURL(), place);
const caseOf = async (page) => parse(await page.$eval('textarea', ({ value }) => value));
const press = (page, name) => page.$eval(`[name="${name}"]`, (element) => element.click());

async function set(page, name, value) {
  const assign = (element, text) => {
    element.value = text;
    for (const kind of ['input', 'change']) element.dispatchEvent(new Event(kind, { bubbles: true }));
  };
  await page.$eval(`[name="${name}"]`, assign, String(value));
  if (name !== 'case') await settled(page);
}

/** Pauses and takes one step, after which nothing is under way. */
async function hold(page) {
  await settled(page);
  await press(page, 'Step');
  await settled(page);
}

async function trace(page, corners) {
  const { x, y, width, height } = await (await page.$('#stage canvas')).boundingBox();
  for (const [place, [right, down]] of corners.entries()) {
    await page.mouse.move(x + width / 2 + right, y + height / 2 + down);
    if (place === 0) await page.mouse.down();
  }
  await page.mouse.up();
  await until(page, () => new Promise((resolve) => requestAnimationFrame(() => resolve(true))));
  await settled(page);
}

it('opens on a live bow shock, and every control acts on it', async () => {
  const page = await open(APP);
  await reaches(page, 2);
  expect(await textOf(page, '#machine')).toMatch(/WebGPU/);
  const early = await pixels(page);
  await reaches(page, (await steps(page)) + 10);
  expect(await pixels(page)).not.toBe(early);

  await page.keyboard.press('Space');
  expect(await textOf(page, '#play')).toBe('Play');
  await hold(page);
  const held = await steps(page);
  await page.keyboard.press('.');
  await reaches(page, held + 1);
  await settled(page);

  // The stream and the bodies change in the running simulation, with nothing compiled.
  const compiled = await page.evaluate('gpu.compiled');
  await set(page, 'Mach number', 4);
  const before = await pixels(page);
  await trace(page, [
    [0, 0],
    [30, -20],
  ]);
  expect(await pixels(page)).not.toBe(before);
  const { freestream, bodies } = await caseOf(page);
  expect([freestream.mach, ...bodies[0].position.map(Math.sign)]).toEqual([4, 1, 1]);
  await press(page, 'Draw');
  await trace(page, [
    [60, 0],
    [110, 0],
    [110, 50],
    [60, 50],
  ]);
  expect((await caseOf(page)).bodies[1].points).toHaveLength(4);
  expect([await page.evaluate('gpu.compiled'), await steps(page)]).toEqual([compiled, held + 1]);

  for (const [name, value] of [
    ['Field', 'mach'],
    ['Colours', 'ice'],
    ['Contours', 12],
  ]) {
    const earlier = await pixels(page);
    await set(page, name, value);
    expect(await pixels(page), name).not.toBe(earlier);
  }

  // A new scheme takes over the flow; a second runs beside it, and stops at the same time.
  const [[time], flow] = [await times(page), await pixels(page)];
  await set(page, 'Scheme', 'rusanov');
  expect([await times(page), (await caseOf(page)).scheme]).toEqual([[time], 'rusanov']);
  expect(await pixels(page)).not.toBe(early);
  await press(page, 'Compare with a second scheme');
  await press(page, 'Plots');
  await settled(page);
  await press(page, 'Play');
  await reaches(page, 6);
  await hold(page);
  const [first, second] = await times(page);
  expect([first > time, second]).toEqual([true, first]);
  expect(new Set([flow, await pixels(page), await pixels(page, 1)]).size).toBe(3);
  for (const title of ['mach along x', 'Force coefficients', 'Residual', 'Change in totals'])
    await shows(page, '#plots', title);

  await press(page, 'Compare with a second scheme');
  await press(page, 'Reset');
  await settled(page);
  expect(await times(page)).toEqual([0]);
  const { cells } = (await caseOf(page)).grid;
  await set(page, 'Cells', -1);
  expect((await caseOf(page)).grid.cells[0]).toBeLessThan(cells[0]);
  expect(await textOf(page, '#notices')).toBe('');
});

it('the editor marks the line of a fault, a title stays text, and a link brings back case and display', async () => {
  const page = await open(`${APP}${linkTo({ text: TUBE })}`);
  await reaches(page, 1);
  await press(page, 'Case');
  for (const [text, line, message] of [
    [TUBE.replace('rho:', 'rh:'), '3', 'Did you mean "rho"?'],
    [`${TUBE}time: 1`, '5', 'given twice'],
  ]) {
    await set(page, 'case', text);
    await press(page, 'Run');
    await shows(page, '#verdict', message);
    expect(await textOf(page, '.faulty')).toBe(line);
  }

  const title = '<img src=x onerror="console.log(1)"><b>é</b>';
  const text = `title: '${title}'\ndescription: '${title}' # kept\n${TUBE}`;
  await set(page, 'case', text);
  await press(page, 'Run');
  await shows(page, '#title', title);
  await set(page, 'Field', 'p');
  await shows(page, '#play', 'Play');
  await press(page, 'Link');
  await shows(page, '#notices', 'link');

  const copy = await open(await page.evaluate('location.href'));
  await shows(copy, '#play', 'Play');
  expect(await copy.$eval('textarea', ({ value }) => value)).toBe(text);
  expect([await textOf(copy, '#title'), await textOf(copy, '#description'), await copy.$('main b')]).toEqual([
    title,
    title,
    null,
  ]);
  expect([await copy.$eval('[name="Field"]', ({ value }) => value), await times(copy)]).toEqual(['p', [0.1]]);
});

it('a huge case asks before it allocates, and bad links are named', async () => {
  const page = await open(
    `${APP}${linkTo({ text: TUBE.replace('[40]', '[2 * 2500, 5000], map: { x: x, y: y }'), display: { overlay: 'x' } })}`,
  );
  await shows(page, 'dialog', '25 million cells');
  expect(await page.evaluate('gpu.made')).toBe(0);
  await press(page, 'Cancel');
  await shows(page, '#verdict', 'was not run');
  expect(await page.evaluate('gpu.made')).toBe(0);
  for (const [hash, message] of [
    [linkTo({ text: TUBE }).slice(0, -9), 'damaged'],
    [linkTo({ text: ' '.repeat(2 ** 21) }), 'over 1 MiB'],
    ['#case=nothing', 'No built-in case'],
  ]) {
    await page.evaluate((address) => (location.hash = address), hash);
    await shows(page, '#notices', message);
  }
});

it('switching cases 50 times leaks no buffer or texture', async () => {
  const page = await open('?cells=300#case=sod');
  await page.setViewport({ width: 300, height: 400 });
  const visit = async (name, title) => {
    await page.evaluate((hash) => (location.hash = hash), `#case=${name}`);
    await shows(page, '#title', title);
  };
  const count = async () => {
    await visit('dam-break', 'Dam break');
    await visit('sod', 'Sod');
    await hold(page);
    return page.evaluate('({ live: gpu.live.size, made: gpu.made })');
  };
  const first = await count();
  const tour = Object.entries({ 'wind-tunnel': 'tunnel', blast3d: 'blast', 'dam-break': 'Dam break', sod: 'Sod' });
  for (let visits = 0; visits < 48; visits++) await visit(...tour[visits < 12 ? visits % 4 : 2 + (visits % 2)]);
  const last = await count();
  expect(last.made).toBeGreaterThan(first.made + 500);
  // The plots hold a buffer for a moment when they measure.
  await expect.poll(() => page.evaluate('gpu.live.size'), { timeout: 20_000 }).toBeLessThanOrEqual(first.live);
});

it('waits while hidden, and can be restarted after its device is lost', async () => {
  const page = await open(`${APP}${linkTo({ text: TUBE.replace('0.1', '1e4') })}`);
  const setHidden = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
  await reaches(page, 1);
  await setHidden(true);
  await expect
    .poll(async () => (await steps(page)) - (await new Promise((done) => setTimeout(() => done(steps(page)), 700))), {
      timeout: 20_000,
    })
    .toBe(0);
  const held = await steps(page);
  await setHidden(false);
  await reaches(page, held + 1);

  await page.evaluate('(window.lost = gpu.device).destroy()');
  await shows(page, '#notices', 'The GPU device was lost');
  await press(page, 'Restart');
  await until(page, 'gpu.device !== lost && !document.querySelector(".notice")');
  await settled(page);
  await reaches(page, (await steps(page)) + 3);
});

it('with no WebGPU it says why and runs on the CPU, also at phone width', async () => {
  const page = await open(APP, () => delete Navigator.prototype.gpu);
  await page.setViewport({ width: 360, height: 640 });
  await shows(page, '#notices', 'This browser has no WebGPU');
  await reaches(page, 2);
  const early = await pixels(page);
  await reaches(page, (await steps(page)) + 5);
  expect([await textOf(page, '#machine'), (await pixels(page)) === early]).toEqual(['CPU, WebAssembly', false]);

  await page.evaluate('location.hash = "analysis"');
  await shows(page, '#findings dl', 'stable');
  await set(page, 'Analysed Scheme', 'lax-wendroff');
  // Lax and Wendroff's limit in two dimensions, 1 / sqrt(8).
  await shows(page, '#findings dl', '0.354');
  await set(page, 'Analysed Scheme', 'crank-nicolson');
  await shows(page, '#page-analysis [aria-pressed="true"]', '1D');
  await shows(page, '#findings dl', 'none up to');

  await page.evaluate('location.hash = "benchmark"');
  await shows(page, '#page-benchmark', "not a GPU's");
  await set(page, 'Grid', 64);
  await press(page, 'Measure');
  await shows(page, '#page-benchmark', 'Done.');
  const rates = await page.$$eval('td:last-child', (cells) => cells.map((cell) => Number(cell.textContent) > 0));
  expect(rates).toEqual([true, true, true]);

  for (const name of ['gallery', 'analysis', 'benchmark', 'tunnel']) {
    await page.evaluate((hash) => (location.hash = hash), name);
    await page.waitForSelector(`#page-${name}`, { visible: true });
    expect(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(360);
  }
  expect(await page.$$eval('.card img', (all) => all.length)).toBe(
    readdirSync('demos/cases').filter((file) => file.endsWith('.yaml')).length,
  );
});

it('opens dropped files, and saves pictures, video, data and checkpoints', async () => {
  const page = await open(`?cells=1500&backend=wasm${linkTo({ text: TUBE })}`, () => {
    HTMLAnchorElement.prototype.click = function () {
      globalThis.saved = fetch(this.href).then(async (response) => [this.download, ...(await response.bytes())]);
    };
  });
  const save = async (name) => {
    await page.evaluate('globalThis.saved = undefined');
    await press(page, name);
    const [file, ...bytes] = await (await until(page, 'globalThis.saved')).jsonValue();
    return { file, bytes: Uint8Array.from(bytes) };
  };
  const drop = (files) =>
    page.evaluate((given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(given)) dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    }, files);
  await reaches(page, 1);
  await drop({
    'ramp.csv': '1\n2\n3\n4\n',
    'ramp.yaml':
      'title: Ramp\nequation: euler\ngrid: { cells: [4] }\ninitial: { rho: { file: ramp.csv }, p: 1 }\ntime: { steps: 3 }',
  });
  await shows(page, '#title', 'Ramp');
  await shows(page, '#play', 'Play');

  const data = await save('Data');
  const { 'rho.npy': rho, 'summary.json': summary } = unzipSync(data.bytes);
  expect([data.file, JSON.parse(Buffer.from(summary).toString()).steps]).toEqual(['ramp.zip', 3]);
  // Gas at rest under even pressure stays as the file has it.
  expect([...new Float32Array(rho.slice(-16).buffer)]).toEqual([1, 2, 3, 4]);
  expect(new Set(decode((await save('Picture')).bytes).data).size).toBeGreaterThan(50);
  const checkpoint = join(scratchFolder(), 'kept.checkpoint');
  writeFileSync(checkpoint, (await save('Checkpoint')).bytes);

  await page.evaluate('location.hash = "case=wind-tunnel"');
  await shows(page, '#title', 'tunnel');
  await drop({ 'diamond.dat': 'Diamond\n1 0\n0.5 0.2\n0 0\n0.5 -0.2\n1 0\n' });
  await until(page, () => document.querySelector('textarea').value.includes('diamond.dat'));
  await press(page, 'Video');
  await reaches(page, (await steps(page)) + 30);
  const video = await save('Video');
  expect([video.file, Buffer.from(video.bytes.slice(0, 4)).toString('hex')]).toEqual(['wind-tunnel.webm', '1a45dfa3']);

  await (await page.$('input[type=file]')).uploadFile(checkpoint);
  await shows(page, '#title', 'Ramp');
  await settled(page);
  expect([await steps(page), await textOf(page, '#notices')]).toEqual([3, '']);
});

it('offers long steps for a scheme with no limit, and leaves them behind with it', async () => {
  const page = await open(
    APP + linkTo({ name: 'tube', text: TUBE.replace('euler', 'burgers').replace('rho: 1, p', 'u') }),
  );
  await settled(page);
  await set(page, 'Scheme', 'lerat');
  await set(page, 'Courant number', 20);
  expect((await caseOf(page)).time.cfl).toBe(20);
  await set(page, 'Scheme', 'rusanov');
  expect((await caseOf(page)).time.cfl).toBeUndefined();
  expect(await page.$eval('[name="Share of CFL limit"]', ({ value }) => value)).toBe('0.9');
});

it("offers a scheme's switches, and the names of an option that takes an expression too", async () => {
  const page = await open(APP + linkTo({ name: 'tube', text: TUBE }));
  await settled(page);
  for (const [name, key, value] of [
    ['fromm', 'monotone', true],
    ['q-scheme', 'q', 'rusanov'],
  ]) {
    await set(page, 'Scheme', name);
    await set(page, `scheme ${key}`, String(value));
    expect((await caseOf(page)).scheme).toEqual({ name, [key]: value });
  }
});

it('plots a field that is flat but for rounding', async () => {
  const text = TUBE.replace(/initial.*/, 'initial: { rho: 1 + 2e-7 * x, p: 1 }');
  const page = await open(`?backend=wasm${linkTo({ text })}`);
  await reaches(page, 1);
  await press(page, 'Plots');
  await shows(page, '#plots', 'rho along x');
  await hold(page);
});
