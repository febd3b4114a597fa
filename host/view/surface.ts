import type { Disposables } from '../api/disposables.js';
import { TEXTURE_USAGE, USAGE } from '../gpu/device.js';
import { readMapped } from '../gpu/transfer.js';

/** Where a device renders, so that a 2D canvas can take the picture. */
export interface Surface {
  readonly format: GPUTextureFormat;
  /** Has the encoder render to the target, and submits it. */
  render(
    width: number,
    height: number,
    encode: (target: GPUTextureView) => GPUCommandEncoder,
  ): Promise<OffscreenCanvas>;
}

export function resize(canvas: OffscreenCanvas | HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

/** The picture stays on the GPU. */
export function canvasSurface(device: GPUDevice, disposables: Disposables): Surface {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format, alphaMode: 'premultiplied' });
  disposables.add({ destroy: () => context.unconfigure() });
  return {
    format,
    async render(width, height, encode) {
      resize(canvas, width, height);
      device.queue.submit([encode(context.getCurrentTexture().createView()).finish()]);
      return canvas;
    },
  };
}

/** Rows of a texture's copy start at multiples of 256 bytes. */
const ROW_PIXELS = 64;

/**
 * The picture is copied out as pixels. This is for software adapters: their memory is the CPU's anyway, and Chrome
 * destroys their device when it is given a canvas, unless the compositor was started on the same driver.
 */
export function pixelSurface(device: GPUDevice, disposables: Disposables): Surface {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const format = 'rgba8unorm';
  let target: { texture: GPUTexture; staging: GPUBuffer; image: ImageData } | undefined;
  return {
    format,
    async render(width, height, encode) {
      if (target?.texture.width !== width || target.texture.height !== height) {
        disposables.drop(target?.texture);
        disposables.drop(target?.staging);
        const image = new ImageData(ROW_PIXELS * Math.ceil(width / ROW_PIXELS), height);
        const usage = TEXTURE_USAGE.attachment | TEXTURE_USAGE.copySource;
        const staging = device.createBuffer({ size: image.data.length, usage: USAGE.mapRead | USAGE.copyTarget });
        const texture = device.createTexture({ format, size: [width, height], usage });
        target = { image, texture: disposables.add(texture), staging: disposables.add(staging) };
      }
      const { texture, staging, image } = target;
      const encoder = encode(texture.createView());
      encoder.copyTextureToBuffer({ texture }, { buffer: staging, bytesPerRow: 4 * image.width }, [width, height]);
      device.queue.submit([encoder.finish()]);
      const bytes = new Uint8Array(image.data.buffer);
      await readMapped(staging, bytes);
      for (let alpha = 3; alpha < bytes.length; alpha += 4) {
        if (bytes[alpha] === 255 || bytes[alpha] === 0) continue;
        // Image data is not premultiplied.
        for (let channel = alpha - 3; channel < alpha; channel++) image.data[channel] *= 255 / bytes[alpha];
      }
      resize(canvas, width, height);
      context.putImageData(image, 0, 0);
      return canvas;
    },
  };
}
