import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// QEMU 7.2 aborts if it removes a drive in the middle of reading its image. Pausing lets those reads end,
// while the guest still has its queue of commands out.
const COMMANDS = [
  { execute: 'qmp_capabilities' },
  { execute: 'stop' },
  { execute: 'device_del', arguments: { id: 'SS' } },
  { execute: 'cont' },
];

/** Unplugs UASSS once the guest's script has made the file `unplug-now`. `boot` passes its arguments to QEMU. */
export async function unplugOnRequest(
  name: string,
  boot: (...monitor: string[]) => Promise<void>,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'uascope-'));
  const monitor = join(folder, 'qmp');
  const watcher = setInterval(() => {
    if (!existsSync(`test-results/lab/${name}/unplug-now`)) return;
    clearInterval(watcher);
    connect(monitor)
      .resume()
      .write(COMMANDS.map((command) => JSON.stringify(command)).join(''));
  }, 200);
  try {
    await boot('-qmp', `unix:${monitor},server=on,wait=off`);
  } finally {
    clearInterval(watcher);
    rmSync(folder, { recursive: true });
  }
}
