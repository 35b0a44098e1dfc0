import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { MAX_DATA_BYTES } from '../../worker/console/model.ts';
import { MAX_CALL_BYTES } from '../../worker/remote/protocol.ts';
import { SimSource } from '../../worker/sim/source.ts';
import { VirtualClock } from '../../worker/time/virtual-clock.ts';
import { startServer } from './server.ts';

/** A server with simulated drives, whose open ports are counted. */
async function start(options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'uascope-'));
  const pageDir = join(folder, 'page');
  mkdirSync(pageDir);
  writeFileSync(join(pageDir, 'index.html'), 'the page');
  writeFileSync(join(pageDir, 'main.js'), '');
  writeFileSync(join(folder, 'page-private'), 'private');
  symlinkSync(join(folder, 'page-private'), join(pageDir, 'link'));

  const source = new SimSource();
  const openPorts = new Set();
  const open = source.open.bind(source);
  source.open = async (id) => {
    const port = await open(id);
    const close = port.close.bind(port);
    port.close = () => close().then(() => void openPorts.delete(port));
    openPorts.add(port);
    return port;
  };

  const server = await startServer({ port: 0, allowWrite: false, sources: [source], pageDir, ...options });
  onTestFinished(async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  });
  const url = new URL(server.url);

  async function get(path, more = {}) {
    const [response] = await once(
      request({ host: url.hostname, port: url.port, path, ...more }).end(),
      'response',
    );
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }

  async function connect({ path = `/engine${url.search}`, ...more } = {}) {
    const socket = new WebSocket(`ws://${url.host}${path}`, { origin: url.origin, ...more });
    await once(socket, 'open');
    return socket;
  }

  return { server, url, get, connect, openPorts };
}

let lastId = 0;

function call(socket, method, argument?) {
  const id = ++lastId;
  socket.send(JSON.stringify({ id, method, argument }));
  return new Promise((resolve) =>
    socket.on('message', (data) => {
      const message = JSON.parse(data);
      if (message.id === id) resolve(message.reply);
    }),
  );
}

describe('starting', () => {
  test('the address is loopback, with a new token each time', async () => {
    const [first, second] = [await start(), await start()];
    expect(first.server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    expect(first.url.search).not.toBe(second.url.search);
  });

  test('a port in use is explained', async () => {
    const port = Number((await start()).url.port);
    await expect(startServer({ port, allowWrite: false, sources: [], pageDir: '' })).rejects.toMatchObject({
      problem: { code: 'in-use', message: `Port ${port} is already in use.` },
    });
  });
});

describe('the page', () => {
  test('is served isolated, with its types', async () => {
    const { get, url } = await start();
    expect(await get(`/${url.search}`)).toMatchObject({
      status: 200,
      body: 'the page',
      headers: {
        'cross-origin-opener-policy': 'same-origin',
        'cross-origin-embedder-policy': 'require-corp',
      },
    });
    expect((await get('/main.js')).headers['content-type']).toContain('text/javascript');
    expect((await get('/', { headers: { host: `localhost:${url.port}` } })).status).toBe(200);
  });

  test.each(['/../page-private', '/..%2fpage-private', '/%2e%2e/page-private', '/link', '/%', '/%00', '//'])(
    '%s is not found',
    async (path) => expect((await (await start()).get(path)).status).toBe(404),
  );

  test('another Host and another method are refused', async () => {
    const { get, url } = await start();
    expect((await get('/', { headers: { host: `other.invalid:${url.port}` } })).status).toBe(403);
    expect((await get('/', { method: 'POST' })).status).toBe(405);
  });
});

describe('the socket', () => {
  test.each([
    ['no token', () => ({ path: '/engine' })],
    ['a wrong token', () => ({ path: `/engine?token=${'0'.repeat(48)}` })],
    ['part of the token', (url) => ({ path: `/engine${url.search.slice(0, -1)}` })],
    ['another path', (url) => ({ path: `/${url.search}` })],
    ['no Origin', () => ({ origin: undefined })],
    ['an Origin on another port', () => ({ origin: 'http://127.0.0.1:1' })],
    [
      'a rebound name',
      ({ port }) => ({ origin: `http://other.invalid:${port}`, headers: { host: `other.invalid:${port}` } }),
    ],
  ])('is refused with %s', async (_, options) => {
    const { connect, url } = await start();
    await expect(connect(options(url))).rejects.toThrow('403');
  });

  test('runs calls from the table only', async () => {
    const socket = await (await start()).connect();
    expect((await call(socket, 'list')).value.drives.map(({ id }) => id)).toContain('sim:ssd');
    for (const method of ['dispose', 'constructor', 'open']) {
      expect(await call(socket, method)).toMatchObject({ ok: false, problem: { code: 'usage' } });
    }
  });

  test('keeps the write lock shut unless the server allows writes', async () => {
    for (const allowWrite of [false, true]) {
      const socket = await (await start({ allowWrite })).connect();
      const { name } = (await call(socket, 'open', { id: 'sim:ssd' })).value.drive;
      expect((await call(socket, 'unlockWrites', { name })).ok).toBe(allowWrite);
    }
  });

  test("carries the console's longest command", async () => {
    const socket = await (await start()).connect();
    await call(socket, 'open', { id: 'sim:ssd' });
    const write = { lun: 0, cdb: '2a000000000000080000', dataOut: 'a5'.repeat(MAX_DATA_BYTES) };
    expect(JSON.stringify(await call(socket, 'sendCommands', { commands: [write] }))).toContain(
      'write-locked',
    );
  });

  test.each([
    ['broken JSON', '{', 1008],
    ['null', 'null', 1008],
    ['a binary frame', Buffer.from('{"id":1,"method":"list"}'), 1008],
    ['an oversized message', ' '.repeat(MAX_CALL_BYTES + 1), 1009],
  ])('closes on %s, and the server carries on', async (_, message, code) => {
    const { connect } = await start();
    const socket = await connect();
    socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(code);
    expect((await call(await connect(), 'list')).ok).toBe(true);
  });
});

describe('the drive is given back', () => {
  async function withOpenDrive(socketOptions?) {
    const clock = new VirtualClock();
    const started = await start({ clock });
    const socket = await started.connect(socketOptions);
    await call(socket, 'open', { id: 'sim:ssd' });
    expect(started.openPorts.size).toBe(1);
    return {
      ...started,
      socket,
      clock,
      givenBack: () => vi.waitUntil(() => !started.openPorts.size, 30_000),
    };
  }

  test('when the page closes', async () => {
    const { socket, givenBack } = await withOpenDrive();
    socket.close();
    await givenBack();
  });

  test('before the server has closed', async () => {
    const { server, openPorts } = await withOpenDrive();
    await server.close();
    expect(openPorts.size).toBe(0);
  });

  test('when pings have gone unanswered for a minute', async () => {
    const { socket, clock, givenBack } = await withOpenDrive({ autoPong: false });
    await clock.advance(74_000);
    expect((await call(socket, 'list')).ok).toBe(true);
    await clock.advance(1000);
    await givenBack();
  });

  test('but not while pings are answered', async () => {
    const { socket, clock, openPorts } = await withOpenDrive();
    for (let round = 0; round < 8; round++) {
      await Promise.all([once(socket, 'ping'), clock.advance(15_000)]);
      await call(socket, 'list');
    }
    expect(openPorts.size).toBe(1);
  });
});
