import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { SimSource } from '../../worker/sim/source.ts';
import { toProblem } from '../../worker/usb/errors.ts';
import { startServer } from '../server/server.ts';
import { parseArguments, parseWhole } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';

const DEFAULT_PORT = 8277;
const ANY_FREE_PORT = 0;

/** The address has been printed, so nothing is lost where no browser starts. */
function openBrowser(url: string): void {
  // A browser should not run as root, and without a display xdg-open would start a text browser.
  if (process.getuid?.() === 0) return;
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  const [opener, ...args] =
    process.platform === 'win32'
      ? (['rundll32', 'url.dll,FileProtocolHandler'] as const)
      : ([process.platform === 'darwin' ? 'open' : 'xdg-open'] as const);
  spawn(opener, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

export const serve: Subcommand = {
  synopsis: '[--port N] [--no-open] [--allow-write]',
  summary: 'Serve the page on this machine, with access to its drives (the default)',
  options: [
    [
      '--port N',
      `Listen on this port of 127.0.0.1 (default ${DEFAULT_PORT}, or a free one if that is taken)`,
    ],
    ['--no-open', 'Print the address without opening a browser'],
    ['--allow-write', "Let the page open the write lock, by typing the drive's name"],
  ],
  examples: ['serve --no-open'],

  async run(args, { terminal, signal, clock, journals, pageDir, createUsbSource }) {
    const given = parseArguments(args, [], {
      port: { type: 'string' },
      'no-open': { type: 'boolean' },
      'allow-write': { type: 'boolean' },
    });
    const chosenPort = given.port === undefined ? null : parseWhole('--port', given.port, 0, 0xffff);
    const allowWrite = given['allow-write'] ?? false;
    const usb = createUsbSource();
    const listen = (port: number) =>
      startServer({ port, allowWrite, journals, sources: [usb, new SimSource(clock)], pageDir });
    const server = await (chosenPort === null
      ? listen(DEFAULT_PORT).catch(() => listen(ANY_FREE_PORT))
      : listen(chosenPort));
    try {
      terminal.printVerbatim(`uascope is at ${server.url}`);
      terminal.note(`${allowWrite ? 'The write lock can be opened.' : 'Read-only.'} Ctrl-C stops it.`);
      if (!given['no-open']) openBrowser(server.url);
      await usb.list().catch((error: unknown) => terminal.problem(toProblem(error)));
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await server.close();
    }
    return Exit.done;
  },
};
