import { dispatch } from '../../worker/drive/calls.ts';
import type { Connection, Engine, EngineEvent } from '../../worker/drive/engine.ts';
import { engineProxy } from '../../worker/drive/proxy.ts';
import { type SessionOptions, startSession } from '../../worker/drive/session.ts';
import { SimSource } from '../../worker/sim/source.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import type { DriveSource } from '../../worker/usb/source.ts';
import { parseChoice } from './arguments.ts';
import { findDrive, isSimulated } from './find-drive.ts';
import type { Context } from './subcommand.ts';
import type { Terminal } from './terminal.ts';

function show(event: EngineEvent, terminal: Terminal): void {
  if (event.type === 'notice') terminal.note(event.message);
  if (event.type === 'medium-changed') terminal.note('The medium has changed, so nothing more is written.');
  if (event.type === 'drive-lost') terminal.problem(event.problem);
  if (event.type === 'waiting')
    terminal.progress(`${event.message} (${Math.round(event.elapsedMs / 1000)} s)`);
}

/** Runs `work` on an engine that checks its arguments as it does the page's, then shuts the engine down. */
export async function withEngine<T>(
  sources: DriveSource[],
  { terminal, clock, signal, journals }: Context,
  work: (engine: Engine) => Promise<T>,
  { allowWrite = false, onEvent }: Partial<Pick<SessionOptions, 'allowWrite' | 'onEvent'>> = {},
): Promise<T> {
  const session = startSession({
    sources,
    clock,
    journals,
    allowWrite,
    onEvent: (event) => {
      show(event, terminal);
      onEvent?.(event);
    },
  });
  // Closing stops what is running, and does not wait long for a drive that has gone silent.
  const interrupt = () => void session.close();
  signal.addEventListener('abort', interrupt);
  try {
    return await work(engineProxy((method, argument) => dispatch(session, method, argument)));
  } finally {
    signal.removeEventListener('abort', interrupt);
    await session.dispose();
  }
}

export const TRANSPORT_OPTION = { transport: { type: 'string' } } as const;
export const WRITE_OPTION = { 'allow-write': { type: 'boolean' } } as const;
export const TRANSPORT_HELP = [
  '--transport T',
  'uas or bot (default: the best that the drive and the link allow)',
];
export const LUN_HELP = ['--lun N', 'The logical unit: a number or 16 hex digits (default 0)'];

/** Opens the named drive for `work`, and gives it back however that ends. */
export function withDrive<T>(
  {
    drive: name,
    transport,
    'allow-write': allowWrite = false,
  }: { drive: string; transport?: string; 'allow-write'?: boolean },
  context: Context,
  work: (engine: Engine, connection: Connection) => Promise<T>,
  onEvent: (event: EngineEvent) => void = () => undefined,
): Promise<T> {
  const wanted = transport === undefined ? undefined : parseChoice('--transport', transport, ['uas', 'bot']);
  const source = isSimulated(name) ? new SimSource(context.clock) : context.createUsbSource();
  const checkInterruption = () => {
    if (context.signal.aborted) throw new DriveError('cancelled', 'Interrupted.');
  };
  return withEngine(
    [source],
    context,
    async (engine) => {
      const { id } = await findDrive(name, await engine.list());
      checkInterruption();
      const connection = await engine.open({ id, transport: wanted });
      checkInterruption();
      if (allowWrite) await engine.unlockWrites({ name: connection.drive.name });
      return work(engine, connection);
    },
    { allowWrite, onEvent },
  );
}
