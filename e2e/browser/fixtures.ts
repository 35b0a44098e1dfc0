import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../../cli/server/server.ts';
import { PluggableSource } from './pluggable-source.ts';

const DIST = process.env.UASCOPE_DIST ?? fileURLToPath(new URL('../../dist', import.meta.url));

export const SSD = /Simulated.*SSD/i;
export const HARD_DISK = /Simulated.*hard disk/i;
export const ENCLOSURE = /Simulated.*enclosure/i;

interface Desk {
  source: PluggableSource;
  url: string;
  stopServer(): Promise<void>;
}

export const test = base.extend<{ desk: Desk }, { servedUrl: string }>({
  /** What the built `uascope serve` prints, token included. */
  servedUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const args = [join(DIST, 'cli/uascope.js'), 'serve', '--no-open', '--port', '0'];
      const server = spawn(process.execPath, args);
      const exited = once(server, 'exit');
      let errors = '';
      server.stderr.on('data', (chunk) => (errors += chunk));
      const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
      const url = /http:\S+/.exec(String(line))?.[0];
      if (!url) throw new Error(`The server did not start. Has \`npm run build\` been run?\n${errors}`);
      await use(url);
      server.kill();
      await exited;
    },
    { scope: 'worker' },
  ],

  /** Without the token, the page is what it would be on any static host. */
  baseURL: ({ servedUrl }, use) => use(new URL(servedUrl).origin),

  // eslint-disable-next-line no-empty-pattern -- as above
  desk: async ({}, use) => {
    const source = new PluggableSource();
    const server = await startServer({
      port: 0,
      allowWrite: false,
      sources: [source],
      pageDir: join(DIST, 'page'),
    });
    let stopped: Promise<void> | undefined;
    const stopServer = () => (stopped ??= server.close());
    await use({ source, url: server.url, stopServer });
    await stopServer();
  },

  /** Every test also shows that the page throws nothing, keeps to its security policy and calls no other host. */
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) => new URL(request.url()).hostname !== '127.0.0.1' && faults.push(request.url()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
});
