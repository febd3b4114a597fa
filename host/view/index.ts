/// <reference types="@webgpu/types" preserve="true" />
export { colormaps, type Colormap } from './colormaps.js';
export { defineViewElement, type BowshockViewElement } from './element.js';
export type { ViewOptions } from './options.js';
export { Player, type PlayerOptions } from './player.js';
export { View } from './view.js';
