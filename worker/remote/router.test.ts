import { expect, it } from 'vitest';
import type { EngineEvent } from '../drive/engine.ts';
import { engineProxy } from '../drive/proxy.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import { ServerClient } from './client.ts';
import { MAX_CALL_BYTES } from './protocol.ts';
import { routeEngines } from './router.ts';

const listOf = (...drives: [id: string, route: string][]) => ({
  drives: drives.map(([id, route]) => ({ id, route })),
  routes: drives.map(([, route]) => ({ route, problem: null })),
});

/** The router over a real client, whose sockets lead to a scripted server. */
function setUp() {
  const clock = new VirtualClock();
  const calls: string[] = [];
  const events: EngineEvent[] = [];
  const server = { state: 'up' as 'up' | 'refusing' | 'silent', sockets: [] as WebSocket[] };
  const fire = (handler: 'onopen' | 'onclose' | 'onmessage', message?: unknown) =>
    (server.sockets.at(-1)?.[handler] as ((event: unknown) => void) | null)?.({
      data: JSON.stringify(message),
    });

  function createSocket() {
    const socket = {
      close: () => undefined,
      send(frame: string) {
        const { id, method } = JSON.parse(frame);
        calls.push(`server ${method}`);
        const value = method === 'list' ? listOf(['2-1', 'libusb'], ['sim:ssd', 'simulated']) : undefined;
        if (server.state === 'up')
          clock.after(1, () => fire('onmessage', { id, reply: { ok: true, value } }));
      },
    } as unknown as WebSocket;
    server.sockets.push(socket);
    if (server.state !== 'silent') clock.after(1, () => fire(server.state === 'up' ? 'onopen' : 'onclose'));
    return socket;
  }

  const local = engineProxy(async (method) => {
    calls.push(`local ${method}`);
    return { ok: true, value: listOf(['webusb:1', 'webusb'], ['sim:ssd', 'simulated']) };
  });
  const client = new ServerClient({ createSocket, clock, onEvent: (event) => events.push(event) });
  return { engine: routeEngines(local, engineProxy(client.call), clock), clock, calls, events, server, fire };
}

it("merges both lists, without the server's simulated drives", async () => {
  const { engine, clock } = setUp();
  expect(await clock.run(engine.list())).toEqual(
    listOf(['2-1', 'libusb'], ['webusb:1', 'webusb'], ['sim:ssd', 'simulated']),
  );
});

it('keeps back a call that the server would hang up on', async () => {
  const { engine, clock, calls } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  const name = 'é'.repeat(MAX_CALL_BYTES / 2);
  await expect(clock.run(engine.unlockWrites({ name }))).rejects.toMatchObject({
    problem: { code: 'usage' },
  });
  await clock.run(engine.inspect());
  expect(calls.slice(-2)).toEqual(['server open', 'server inspect']);
});

it('sends calls to the engine that holds the drive, and closes one before opening the other', async () => {
  const { engine, clock, calls } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  await clock.run(engine.inspect());
  await clock.run(engine.open({ id: 'sim:ssd' }));
  await clock.run(engine.stop());
  expect(calls).toEqual([
    'local close',
    'server open',
    'server inspect',
    'server close',
    'local open',
    'local stop',
  ]);
});

it('leaves one drive open after overlapping opens', async () => {
  const { engine, clock, calls } = setUp();
  await clock.run(Promise.all([engine.open({ id: '2-1' }), engine.open({ id: 'webusb:1' })]));
  expect(calls).toEqual(['local close', 'server open', 'server close', 'local open']);
});

it.each(['refusing', 'silent'] as const)(
  'shows a %s server as a problem, and tries again later',
  async (state) => {
    const { engine, clock, server, events } = setUp();
    server.state = state;
    const { drives, routes } = await clock.run(engine.list());
    expect(drives.map(({ id }) => id)).toEqual(['webusb:1', 'sim:ssd']);
    expect(routes[0]).toMatchObject({
      route: 'libusb',
      problem: { code: 'unavailable', command: 'npm start' },
    });
    expect(events).toEqual([]);
    server.state = 'up';
    expect((await clock.run(engine.list())).drives).toHaveLength(3);
  },
);

it('rejects pending calls and loses the drive when the server dies', async () => {
  const { engine, clock, server, events, fire } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  server.state = 'refusing';
  const inspection = engine.inspect();
  fire('onclose');
  await expect(inspection).rejects.toMatchObject({ problem: { code: 'disconnected' } });
  expect(events.map(({ type }) => type)).toEqual(['drive-lost', 'drives-changed']);
  await expect(clock.run(engine.open({ id: 'sim:ssd' }))).resolves.toBeDefined();
});

it('keeps a local drive when the server dies', async () => {
  const { engine, clock, events, fire } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  await clock.run(engine.open({ id: 'sim:ssd' }));
  fire('onclose');
  expect(events).toEqual([{ type: 'drives-changed' }]);
});

it("passes the server's events on, and loses a drive only once", async () => {
  const { engine, clock, events, fire } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  const lost = { type: 'drive-lost', problem: { code: 'disconnected', message: 'Unplugged.' } };
  fire('onmessage', { event: lost });
  fire('onclose');
  expect(events).toEqual([lost, { type: 'drives-changed' }]);
});

it('lists and opens local drives while a connected server hangs', async () => {
  const { engine, clock, server, calls } = setUp();
  await clock.run(engine.open({ id: '2-1' }));
  server.state = 'silent';
  expect((await clock.run(engine.list())).routes[0]?.problem?.code).toBe('timeout');
  await clock.run(engine.open({ id: 'sim:ssd' }));
  expect(calls.at(-1)).toBe('local open');
});
