import { totalmem } from 'node:os';
import type { Platform } from '../api/choose-backend.js';
import type { GpuHost } from '../gpu/backend.js';
import { hardwareDawn, isDawnInstalled, openDawn } from './dawn.js';
import { findChrome } from './find-chrome.js';
import { fileMemo } from './memo.js';
import { nodeThreading } from './threads.js';
import { mayHaveGpu } from './vulkan-drivers.js';

/** Puppeteer takes long to load, and most runs do not need it. */
async function openChrome(): Promise<GpuHost> {
  return (await import('./open-chrome.js')).openChrome();
}

async function hardwareChrome(): Promise<GpuHost | undefined> {
  const host = mayHaveGpu() && findChrome() ? await (await import('./open-chrome.js')).openOnGpu() : undefined;
  if (!host?.adapter.isSoftware) return host;
  host.close();
  return undefined;
}

export const nodePlatform: Platform = {
  memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  threading: nodeThreading,
  openToolchain: async (errand) => (await import('./native-toolchain.js')).openToolchain(errand),
  memo: fileMemo,
  hardwareGpu: () => (isDawnInstalled() ? hardwareDawn() : hardwareChrome()),
  open: (name) => (name === 'chrome' ? openChrome() : openDawn()),
};
