import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { COMMAND } from '../../support/command.js';
import { startServer } from '../../support/browser.js';

it('`bowshock serve` gives the app on loopback, and nothing beside it', async () => {
  const { url, stop } = await startServer('--port', '0');
  onTestFinished(() => void stop());
  const { hostname, port } = new URL(url);
  const statusOf = (path) =>
    new Promise((resolve) => get({ hostname, port, path }, (answer) => resolve(answer.resume().statusCode)));
  expect(hostname).toBe('127.0.0.1');
  expect(await (await fetch(url)).text()).toContain('<title>Bowshock</title>');
  const paths = [
    '/examples/plain.html?x=1',
    '/missing.js',
    '/../host/api/index.js',
    '/assets/%2e%2e/%2e%2e/host/api/index.js',
  ];
  expect(await Promise.all(paths.map(statusOf))).toEqual([200, 404, 404, 404]);

  for (const [given, message] of [
    [port, 'is in use'],
    ['http', 'not a port'],
  ]) {
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, 'serve', '--port', given], { encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});

it('each built-in case has a small picture: `npm run pictures` makes those that are missing', () => {
  const namesIn = (folder, ending) =>
    readdirSync(folder)
      .flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : []))
      .sort();
  const pictured = namesIn('demos/pictures', '.webp');
  expect(pictured).toEqual(namesIn('demos/cases', '.yaml'));
  expect(pictured.filter((name) => statSync(`demos/pictures/${name}.webp`).size > 30_000)).toEqual([]);
});
