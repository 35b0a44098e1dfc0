import type { JournalStore } from '../medium/journal-store.ts';
import { type Clock, systemClock } from '../time/clock.ts';
import { Turns } from '../time/turns.ts';
import { DriveError } from '../usb/errors.ts';
import type { DriveSource } from '../usb/source.ts';
import { methodsOn } from './activities/index.ts';
import { restoreJournal } from './activities/medium.ts';
import { Drive } from './drive.ts';
import type { Engine, OpenRequest } from './engine.ts';
import type { EngineEvent } from './events.ts';
import { listDrives } from './list-drives.ts';
import type { Connection } from './report.ts';

export interface SessionOptions {
  sources: DriveSource[];
  onEvent: (event: EngineEvent) => void;
  allowWrite?: boolean;
  clock?: Clock;
  journals?: JournalStore | undefined;
}

export interface Session extends Engine {
  /** Closes the drive and stops watching for others. */
  dispose(): Promise<void>;
}

/** The engine of one page or one command: finds drives, and has at most one of them open. */
export function startSession({
  sources,
  onEvent,
  allowWrite = false,
  clock = systemClock,
  journals,
}: SessionOptions): Session {
  let current: Drive | null = null;
  let disposed = false;
  /** Opening and closing take turns, so that no port is left without an owner. */
  const turns = new Turns();
  const stopWatching = sources.map((source) => source.watch(() => onEvent({ type: 'drives-changed' })));

  function openDrive(): Drive {
    if (!current)
      throw new DriveError('disconnected', 'No drive is open.', { remedy: 'Connect to a drive.' });
    return current;
  }

  async function closeDrive(drive = current): Promise<void> {
    if (drive === current) current = null;
    await drive?.close();
  }

  async function open({ id, transport }: OpenRequest): Promise<Connection> {
    if (disposed) throw new DriveError('cancelled', 'The engine has shut down.');
    await closeDrive();
    const listing = (await listDrives(sources)).drives.find((drive) => drive.id === id);
    const source = sources.find(({ route }) => route === listing?.route);
    if (!listing || !source) {
      throw new DriveError('not-found', 'That drive is not connected.', {
        remedy: 'Plug it in and list again.',
      });
    }
    const drive: Drive = await Drive.open(listing, await source.open(id), {
      clock,
      allowWrite,
      transport,
      journals,
      onEvent: (event) => {
        if (event.type === 'drive-lost') void turns.take(() => closeDrive(drive));
        onEvent(event);
      },
    });
    try {
      await restoreJournal(drive);
    } catch (error) {
      await drive.close();
      throw error;
    }
    current = drive;
    return drive.connection;
  }

  const close = () => turns.take(() => closeDrive());

  return {
    ...methodsOn(openDrive),
    list: () => listDrives(sources),
    open: (request) => turns.take(() => open(request)),
    close,
    stop: async () => current?.stop(),
    unlockWrites: async ({ name }) => openDrive().unlockWrites(name),
    async lockWrites() {
      const drive = openDrive();
      // An activity that writes may have blocks to put back.
      await drive.run(async () => (drive.commands.writesAllowed = false));
    },
    dispose() {
      disposed = true;
      for (const stop of stopWatching.splice(0)) stop();
      return close();
    },
  };
}
