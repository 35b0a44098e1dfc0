import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bindLibusb, LibusbError } from './library.ts';
import { OpenPorts } from './open-ports.ts';
import { systemOf } from './systems.ts';

/** A libusb with one device, whose calls succeed unless `results` says otherwise. */
const native = vi.hoisted(() => ({ calls: [], results: {} }));
vi.mock('koffi', () => {
  function func(prototype) {
    const [, name] = /libusb_(\w+)/.exec(prototype);
    const call = (...values) => {
      native.calls.push(name);
      if (Array.isArray(values.at(-1))) values.at(-1)[0] = 1n;
      return native.results[name] ?? 0;
    };
    return Object.assign(call, { async: (...values) => values.pop()(null, call(...values)) });
  }
  const unused = () => undefined;
  const decode = (_list, offset) => (offset === 0 ? 1n : null);
  return {
    default: {
      load: () => ({ func }),
      struct: unused,
      pointer: unused,
      proto: unused,
      sizeof: () => 8,
      decode,
    },
  };
});

class IdleCarrier {
  pending = () => [];
  dispose = async () => undefined;
}

const UAS = { interfaceNumber: 0, alternateSetting: 1, streams: 32, streamEndpoints: [0x83, 0x81, 0x02] };

async function setUp(platform, results = {}) {
  Object.assign(native, { calls: [], results: { alloc_streams: 32, ...results } });
  const libusb = await bindLibusb(systemOf(platform));
  const ports = new OpenPorts();
  return async (Carrier = IdleCarrier) => {
    const opening = { isWanted: () => true, speed: 'super', Carrier, beforeDetach: async () => undefined };
    const port = await ports.open(libusb, '2-1', opening);
    onTestFinished(() => port.close());
    return port;
  };
}

test('Linux gets streams and a reset', async () => {
  const port = await (await setUp('linux'))();
  expect(await port.claim(UAS)).toBe(32);
  await port.reset();
  expect(native.calls).toContain('reset_device');
});

describe.each(['darwin', 'win32'])('on %s', (platform) => {
  test('streams are refused, and Bulk-Only can be claimed instead', async () => {
    const port = await (await setUp(platform))();
    await expect(port.claim(UAS)).rejects.toMatchObject({ problem: { code: 'unsupported' } });
    expect(await port.claim({ ...UAS, alternateSetting: 0, streams: 0 })).toBe(0);
  });

  test('a reset that would not reach the drive is not reported as done', async () => {
    const port = await (await setUp(platform))();
    await expect(port.reset()).rejects.toMatchObject({ problem: { code: 'unsupported' } });
  });
});

test.each([
  ['linux', 'permission'],
  ['darwin', 'in-use'],
  ['win32', 'in-use'],
])('"access denied" on %s is the problem %s', async (platform, code) => {
  const open = await setUp(platform, { open: LibusbError.access });
  await expect(open()).rejects.toMatchObject({ problem: { code } });
});

describe('OpenPorts', () => {
  test('lets one of two callers through, and another once that one has closed', async () => {
    const open = await setUp('linux');
    const [first, second] = await Promise.allSettled([open(), open()]);
    expect(second).toMatchObject({ reason: { problem: { code: 'in-use' } } });
    await first.value.close();
    expect((await open()).speed).toBe('super');
  });

  test('closes the device if no port can be made of it', async () => {
    const open = await setUp('linux');
    function Broken() {
      throw new Error('No timer');
    }
    await expect(open(Broken)).rejects.toThrow('No timer');
    expect(native.calls.slice(-2)).toEqual(['close', 'exit']);
    expect((await open()).speed).toBe('super');
  });
});
