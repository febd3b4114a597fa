import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/api/index.js';
import { START_SECONDS } from '../../../host/gpu/deadline.js';
import { isWorthOpening } from '../../../host/node/dawn-probe.js';
import { findChrome } from '../../../host/node/find-chrome.js';
import { openOnGpu } from '../../../host/node/open-chrome.js';
import { nodePlatform } from '../../../host/node/platform.js';
import { mayHaveGpu } from '../../../host/node/vulkan-drivers.js';
import { scratchFolder } from '../../support/scratch.js';
import { SOD } from '../gpu/cases.js';

const onLinux = process.platform === 'linux';
const quietWarnings = () => vi.spyOn(console, 'warn').mockClear().mockReturnValue();

function fileWith(name: string, text: string) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  chmodSync(file, 0o755);
  return file;
}

/** A browser that notes its flags and its process, and hangs unless it is asked for the software adapter. */
function stubChrome({ hangsAlways = false } = {}) {
  const log = join(scratchFolder(), 'log');
  const way = hangsAlways ? '' : `case "$*" in *swiftshader*) exec "${findChrome()}" "$@";; esac`;
  vi.stubEnv('BOWSHOCK_CHROME', fileWith('chrome', `#!/bin/sh\necho $$ "$@" >> "${log}"\n${way}\nexec sleep 300\n`));
  vi.stubEnv('VK_DRIVER_FILES', fileWith('vendor_icd.json', '{}'));
  return () => readFileSync(log, 'utf8').trim().split('\n');
}

describe('Chrome', () => {
  it('that hangs on the GPU is killed, with a warning, and started on its software driver', async ({
    onTestFinished,
  }) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const [launches, warn] = [stubChrome(), quietWarnings()];
    vi.stubEnv('BOWSHOCK_START_SECONDS', '1');
    // The second start is real, and a busy machine needs longer for it.
    warn.mockImplementation(() => void vi.stubEnv('BOWSHOCK_START_SECONDS', ''));
    const host = await nodePlatform.open('chrome');
    host.close();
    expect(host.adapter.name).toMatch(/swiftshader/);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/GPU driver gave no answer within 1 s. Going on/)]]);
    expect(launches()).toHaveLength(2);
    expect(() => process.kill(parseInt(launches()[0]), 0)).toThrow(/ESRCH/);
  });

  it('that never answers is an error with a remedy', async ({ onTestFinished }) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    stubChrome({ hangsAlways: true });
    quietWarnings();
    vi.stubEnv('BOWSHOCK_START_SECONDS', '0.25');
    await expect(nodePlatform.open('chrome')).rejects.toThrow(/no answer within 0.75 s. Use .*BOWSHOCK_START_SECONDS/);
    vi.stubEnv('BOWSHOCK_START_SECONDS', 'long');
    await expect(nodePlatform.open('chrome')).rejects.toThrow(/"long". Give a positive number/);
  });

  it('is asked for the discrete GPU on Windows', async ({ onTestFinished }) => {
    const launches = stubChrome({ hangsAlways: true });
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValueOnce('win32');
    onTestFinished(() => void (vi.unstubAllEnvs(), platform.mockRestore()));
    quietWarnings();
    vi.stubEnv('BOWSHOCK_START_SECONDS', '1');
    await openOnGpu();
    expect(launches()[0]).toContain('--force_high_performance_gpu');
  });
});

it.each([
  ['hangs', 'for (;;);', '0.5', /no answer within 0.5 s/],
  ['crashes', 'process.kill(process.pid, "SIGSEGV");', '', /crashed \(SIGSEGV\)/],
])('a driver that %s under Dawn is passed over with a warning', async (name, body, seconds, message) => {
  const warn = quietWarnings();
  vi.stubEnv('BOWSHOCK_START_SECONDS', seconds);
  const answer = isWorthOpening(fileWith('dawn.mjs', `export function create() { ${body} }`), { DRIVER: name });
  vi.unstubAllEnvs();
  expect(await answer).toBe(false);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
});

it.each([
  ['lvp_icd.x86_64.json', false],
  ['radeon_icd.x86_64.json', existsSync('/dev/dri')],
  ['nvidia_icd.json', true],
])('%s may reach a GPU: %s', (manifest, expected) => {
  vi.stubEnv('VK_DRIVER_FILES', manifest);
  vi.stubEnv('VK_ICD_FILENAMES', '');
  const found = mayHaveGpu();
  vi.unstubAllEnvs();
  expect(found).toBe(expected || !onLinux);
});

it('a browser whose WebGPU never answers runs on the CPU, or says so if the GPU was asked for', async ({
  onTestFinished,
}) => {
  const warn = quietWarnings();
  vi.stubGlobal('navigator', { gpu: { requestAdapter: () => new Promise(() => undefined) } });
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => void (vi.useRealTimers(), vi.unstubAllGlobals()));
  const starts = ['auto', 'gpu'].map((backend) => createSimulation(SOD, { backend }).catch(String));
  await vi.advanceTimersByTimeAsync(1000 * START_SECONDS);
  const [simulation, refusal] = await Promise.all(starts);
  expect(simulation.backend).toBe('wasm');
  simulation.destroy();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/WebGPU gave no answer/)]]);
  expect(refusal).toMatch(/^BackendError: WebGPU gave no answer within 20 s. Update/);
});
