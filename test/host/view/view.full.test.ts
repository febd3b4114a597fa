import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { colorTable } from '../../../host/view/colormaps.js';
import { CONTROL_BYTES } from '../../../shaders/control-block.js';
import { CANVAS_FLAGS, until, useBrowser } from '../../support/browser.js';
import { serveLibrary } from '../../support/library-page.js';

const open = useBrowser(CANVAS_FLAGS);

/** Has the view take the path that it takes on hardware, where no picture is read back. */
function poseAsHardware() {
  Object.defineProperty(GPUDevice.prototype, 'adapterInfo', { get: () => ({ vendor: 'test' }) });
}

/** What the page shows of an element, since a canvas of a worker or of WebGPU cannot be asked. */
async function look(page, selector) {
  const { data } = decode(await (await page.$(selector)).screenshot());
  return { colors: new Set(data).size, data: Buffer.from(data) };
}

it.each([
  ['plain', 'bowshock-view', 'document.querySelector("bowshock-view").simulation?.steps'],
  ['worker', 'canvas', 'Number(/Step (\\d+).*"gpu"/.exec(document.querySelector("#status").textContent)?.[1])'],
  ['three', 'canvas', '100 * /t = (.*)/.exec(document.querySelector("#status").textContent)?.[1]'],
])('the example "%s" shows a flow that moves', async (name, selector, progress) => {
  const page = await open(`examples/${name}.html`);
  await page.setViewport({ width: 320, height: 420 });
  await until(page, `${progress} > 1`);
  const early = await look(page, selector);
  await until(page, `${progress} > ${3 + (await page.evaluate(progress))}`);
  const late = await look(page, selector);
  expect(late.colors).toBeGreaterThan(100);
  // The upper part, away from the clock.
  const top = ({ data }) => data.subarray(0, Math.floor(0.6 * data.length));
  expect(top(late).equals(top(early))).toBe(false);
  if (name !== 'worker') expect(await page.evaluate('gpu.compiled')).toBeGreaterThan(2);
});

async function openLibrary(featureLevel = 'core') {
  const page = await open(await serveLibrary(), poseAsHardware);
  await page.evaluate(`(async () => {
    Object.assign(globalThis, await import('./bowshock.js'));
    const request = () => navigator.gpu.requestAdapter({ featureLevel: '${featureLevel}' });
    globalThis.device = await ((await request()) ?? (await request())).requestDevice();
  })()`);
  await page.evaluate(() => {
    globalThis.canvas = document.body.appendChild(
      Object.assign(document.createElement('canvas'), { width: 360, height: 260 }),
    );
    globalThis.draw = async (given, options, onGpu, slabs) => {
      globalThis.view?.destroy();
      globalThis.simulation?.destroy();
      const usual = { equation: 'burgers', scheme: 'rusanov', time: { end: 1 } };
      globalThis.simulation = await createSimulation(
        { ...usual, ...given },
        onGpu ? { device, slabs: slabs ?? undefined } : { backend: 'wasm' },
      );
      globalThis.view = new View(canvas, simulation, options);
      await view.draw();
    };
    globalThis.colorAt = (position) => {
      const copy = new OffscreenCanvas(1, 1).getContext('2d');
      copy.drawImage(
        canvas,
        ...(simulation.grid.cells.length > 1
          ? view.pixelAt(position)
          : [360 * position[0], 260 * (1 - position[1])]
        ).map((part) => -Math.floor(part)),
      );
      return [...copy.getImageData(0, 0, 1, 1).data];
    };
  });
  return page;
}

function expectColor(found, share, tolerance = 6) {
  const level = 4 * Math.round(1023 * share);
  const wanted = colorTable('gray').subarray(level, level + 4);
  expect(
    Math.max(...found.map((part, place) => Math.abs(part - wanted[place]))),
    `${found} for ${wanted}`,
  ).toBeLessThan(tolerance);
}

it.each(['core', 'compatibility'])(
  'colours stand for values at their places, with no field read back: %s',
  async (level) => {
    const page = await openLibrary(level);
    expect(await page.evaluate('device.limits.maxStorageBuffersInVertexStage > 0')).toBe(level === 'core');
    const draw = (...input) => page.evaluate((all) => globalThis.draw(...all), input);
    const colorAt = (...position) => page.evaluate((at) => globalThis.colorAt(at), position);
    const box = { cells: [24, 16], lower: [0, 0], upper: [2, 2] };
    const GRIDS = {
      uniform: box,
      stretched: { ...box, stretch: { x: 'x^2', y: 'y + y^3' } },
      mapped: {
        cells: [24, 16],
        map: { x: '(0.5 + 1.5 * y) * sin(pi * x / 2)', y: '(0.5 + 1.5 * y) * cos(pi * x / 2)' },
      },
    };
    const gray = { colormap: 'gray', range: [0, 6] };
    for (const onGpu of level === 'core' ? [true, false] : [true]) {
      for (const [kind, grid] of Object.entries(GRIDS)) {
        const water = { equation: 'shallow-water', scheme: 'limited-lax-wendroff' };
        await draw({ ...water, grid, initial: { h: 'x + 2 * y' } }, gray, onGpu);
        for (const [x, y] of [
          [1.5, 0.4],
          [0.4, 1.5],
          [0.8, 0.7],
        ])
          expectColor(await colorAt(x, y), (x + 2 * y) / 6);
        expect((await colorAt(1.9, 1.9))[3], kind).toBe(kind === 'mapped' ? 0 : 255);
      }

      // The sonic line lies where u is the speed of sound, and a body is neither coloured nor counted in the range.
      const gas = { equation: 'euler', grid: { ...box, cells: [40, 40] }, initial: { rho: 1.4, p: 1, u: 'x' } };
      const bodies = [{ shape: 'box', lower: [1.5, -1], upper: [3, 3] }];
      await draw({ ...gas, bodies }, { field: 'u', colormap: 'gray', sonicLine: true, mirror: true }, onGpu);
      const [low, high] = await page.evaluate('view.range');
      expect([low, high]).toEqual([expect.closeTo(0.025, 5), expect.closeTo(1.475, 5)]);
      expectColor(await colorAt(0.8, -1), (0.8 - low) / (high - low));
      const nearSonic = await Promise.all([0.98, 1, 1.02].map((x) => colorAt(x, 1)));
      expect(Math.max(...nearSonic.map(([red, green]) => green - red))).toBeGreaterThan(60);
      expect(await colorAt(1.8, 1)).toEqual([209, 214, 224, 255]);

      await draw({ grid: { cells: [50] }, initial: { u: 'x' } }, { range: [0, 1], axes: false }, onGpu);
      expect([(await colorAt(0.749, 0.749))[3], (await colorAt(0.7, 0.75))[3]]).toEqual([255, 0]);
    }

    const cube = { grid: { cells: [12, 12, 12] }, initial: { u: 'hypot(x - 0.5, y - 0.5, z - 0.5) < 0.3 ? 6 : 0' } };
    await draw(cube, { ...gray, mode: 'slices', axes: false }, true);
    expectColor(await colorAt(0.45, 0.55, 0.5), 1);
    expectColor(await colorAt(0.1, 0.9, 0.5), 0);
    for (const mode of ['volume', 'isosurface']) {
      await page.evaluate((chosen) => view.set({ mode: chosen }), mode);
      expect([(await colorAt(0.5, 0.5, 0.5))[3] > 60, (await colorAt(0, 1, 0))[3]], mode).toEqual([true, 0]);
    }
    // Slabs are drawn as one grid: whole, and thinned where a buffer cannot hold the field.
    const ramp = { grid: { ...box, cells: [36, 40], stretch: { y: 'y + y^2 / 4' } }, initial: { u: 'x + 2 * y' } };
    const line = { grid: { cells: [1500] }, initial: { u: 'x' } };
    for (const bytes of [2 ** 27, 5000]) {
      await page.evaluate((size) => {
        const limits = { maxStorageBufferBindingSize: size, maxBufferSize: size, minStorageBufferOffsetAlignment: 256 };
        Object.defineProperty(device, 'limits', { value: limits, configurable: true });
      }, bytes);
      await draw({ ...ramp, scheme: 'limited-lax-wendroff', guard: false }, gray, true, bytes > 5000 ? 2 : undefined);
      for (const y of [0.3, 1, 1.7]) expectColor(await colorAt(0.6, y), (0.6 + 2 * y) / 6);
    }
    const ball = { grid: { cells: [12, 12, 24] }, initial: { u: cube.initial.u.replace('0.3', '0.35') } };
    await draw(ball, { ...gray, mode: 'slices', axes: false }, true);
    expectColor(await colorAt(0.45, 0.55, 0.5), 1);
    expectColor(await colorAt(0.1, 0.9, 0.5), 0);
    await draw(line, { range: [0, 1], axes: false }, true);
    expect([(await colorAt(0.749, 0.749))[3], (await colorAt(0.7, 0.75))[3]]).toEqual([255, 0]);
    expect(await page.evaluate('delete device.limits, simulation.slabs')).toBe(2);

    // The control block is the largest thing that came back.
    expect(await page.evaluate('gpu.largestReadback')).toBe(CONTROL_BYTES);

    // The wheel zooms about the pointer, a drag pans, and the label has the value under the pointer.
    await draw({ grid: box, initial: { u: 'x < 1 ? 1.25 : 4.5' } }, gray, true);
    await page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        if (text.startsWith('u = ')) globalThis.label = text;
        fillText.call(this, text, ...rest);
      };
    });
    const corner = await (await page.$('canvas')).boundingBox();
    const [x, y] = (await page.evaluate('view.pixelAt([1.5, 1])')).map(Math.round);
    await page.mouse.move(corner.x + x, corner.y + y);
    await until(page, 'globalThis.label === "u = 4.5"');
    await page.mouse.wheel({ deltaY: -700 });
    await until(page, 'view.pixelAt([2, 1])[0] - view.pixelAt([0, 1])[0] > 600');
    expect(await page.evaluate(`view.positionAt(${x}, ${y})`)).toEqual([expect.closeTo(1.5, 1), expect.closeTo(1, 1)]);
    await page.mouse.down();
    await page.mouse.move(corner.x + x + 30, corner.y + y);
    await until(page, `Math.abs(view.pixelAt([1.5, 1])[0] - ${x + 30}) < 3`);
    await page.mouse.up();

    // The element reports a bad case as text, and frees everything when it leaves the page.
    const outcome = await page.evaluate(async () => {
      view.destroy();
      simulation.destroy();
      defineViewElement();
      const element = document.body.appendChild(document.createElement('bowshock-view'));
      const next = (name) => new Promise((resolve) => element.addEventListener(name, resolve, { once: true }));
      element.case = '<b>: 1';
      await next('error');
      const message = element.shadowRoot.textContent;
      element.case = {
        equation: 'burgers',
        grid: { cells: [50] },
        initial: { u: 'x' },
        scheme: 'rusanov',
        time: { steps: 4 },
      };
      await next('ended');
      const { steps } = element.simulation;
      element.remove();
      await new Promise((resolve) => setTimeout(resolve));
      return { message, steps, live: gpu.live.size };
    });
    expect(outcome).toEqual({ message: expect.stringContaining('<b>: unknown key'), steps: 4, live: 0 });
  },
);

it('shows a moving mesh where it is now, with its lines', async () => {
  const page = await openLibrary();
  const colorAt = (...position) => page.evaluate((at) => globalThis.colorAt(at), position);
  const drifted = async (cells, options, onGpu) => {
    const grid = { cells, moving: true };
    const given = { equation: 'euler', scheme: 'lax-wendroff', grid, initial: { rho: '1 + x', u: 0.5, p: 1 } };
    await page.evaluate((all) => globalThis.draw(...all), [given, options, onGpu]);
    await page.evaluate('simulation.runUntil(0.8).then(() => view.draw())');
  };
  /** How many dark or opaque stripes a row of pixels crosses. */
  const stripes = (row, isMarked) =>
    page.evaluate(`(() => {
      const copy = new OffscreenCanvas(360, 1).getContext('2d');
      copy.drawImage(canvas, 0, -${row});
      const { data } = copy.getImageData(0, 0, 360, 1);
      const marks = Array.from({ length: 360 }, (_, n) => (${isMarked})(data.subarray(4 * n, 4 * n + 4)));
      return marks.filter((mark, n) => mark && !marks[n - 1]).length;
    })()`);
  for (const onGpu of [true, false]) {
    await drifted([5, 3], { colormap: 'gray', range: [1, 2], axes: false }, onGpu);
    expectColor(await colorAt(1.1, 0.5), 0.7);
    expect((await colorAt(0.3, 0.5))[3]).toBe(0);

    await page.evaluate('view.set({ range: [0, 0.5] })');
    const isLine = '([red, , , alpha]) => alpha > 0 && red < 240';
    expect(await stripes(130, isLine)).toBeGreaterThanOrEqual(5);
    await page.evaluate('view.set({ mesh: false })');
    expect(await stripes(130, isLine)).toBe(0);

    await drifted([5], { range: [0, 3], axes: false }, onGpu);
    expect(await stripes(257, '([, , , alpha]) => alpha > 0')).toBe(6);
  }
});

it.each(['core', 'compatibility'])('water lies over shaded terrain, and alone sets the range: %s', async (level) => {
  const page = await openLibrary(level);
  const draw = (...input) => page.evaluate((all) => globalThis.draw(...all), input);
  const colorAt = (...position) => page.evaluate((at) => globalThis.colorAt(at), position);
  // A ridge along y, with a sloping lake west of it and a film of rain on it.
  const shore = {
    equation: { name: 'shallow-water', bed: '100 - 100 * abs(x - 2)' },
    scheme: 'limited-lax-wendroff',
    grid: { cells: [30, 20], upper: [3, 2] },
    initial: { h: 'x < 1 ? y - bed : 0.002' },
  };
  const crowded = { schlieren: true, sonicLine: true };
  const bodies = [{ shape: 'box', lower: [2.6, 1.5], upper: [4, 3] }];
  for (const onGpu of level === 'core' ? [true, false] : [true]) {
    for (const [more, options] of [
      [{}, {}],
      [{ bodies }, crowded],
    ]) {
      await draw({ ...shore, ...more }, { field: 'surface', colormap: 'gray', ...options }, onGpu);
      expect(await page.evaluate('view.range')).toEqual([expect.closeTo(0.05, 4), expect.closeTo(1.95, 4)]);
      if (options !== crowded) expectColor(await colorAt(0.96, 0.5), 0.45 / 1.9);
      const [sunny, shady] = [await colorAt(1.5, 1), await colorAt(2.5, 1)];
      expect([sunny[3], shady[3]]).toEqual([255, 255]);
      expect(sunny[0] - shady[0]).toBeGreaterThan(30);
    }
    expect(await colorAt(2.85, 1.8)).toEqual([209, 214, 224, 255]);

    await draw({ ...shore, measure: { max: 'surface', arrival: { h: 1 } } }, { field: 'max_surface' }, onGpu);
    expect(await page.evaluate('view.range')).toEqual([expect.closeTo(0.05, 4), expect.closeTo(1.95, 4)]);
    const land = await colorAt(1.5, 1);
    await page.evaluate('view.set({ field: "arrival_h" })');
    expect(await colorAt(1.5, 1)).toEqual(land);
    expect(await colorAt(0.5, 1)).not.toEqual(land);

    await draw(
      { ...shore, grid: { cells: 30, upper: 3 }, initial: { h: 'x < 1 ? x - bed : 0' } },
      { field: 'surface' },
      onGpu,
    );
    expect((await page.evaluate('view.range'))[1]).toBeLessThan(1.1);
  }
});
