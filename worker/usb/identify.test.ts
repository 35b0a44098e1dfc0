import { describe, expect, it } from 'vitest';
import { fromHex, NO_BYTES } from '../wire/bytes.ts';
import { DriveError } from './errors.ts';
import { identify } from './identify.ts';

/** Answers by wValue: hex, a transfer status, or an error to throw. */
function device(changes = {}) {
  const answers = {
    0x100: '12 01 00 02 00 00 00 40 4c 17 aa 55 00 01 01 02 03 01',
    0x200: '09 02 12 00 01 01 00 c0 00  09 04 00 00 00 08 06 50 00',
    0x300: '04 03 07 04',
    0x301: '06 03 41 00 e9 00 ff ff',
    0x302: '09 03 42 00 1b 00 43 00 44',
    0x303: '04 03 37 00',
    ...changes,
  };
  const requests = [];
  async function control(request) {
    requests.push(request);
    const answer = answers[request.value];
    if (answer instanceof Error) throw answer;
    if (answer === 'stall' || answer === 'disconnected') return { status: answer, data: NO_BYTES };
    return { status: 'ok', data: fromHex(answer).slice(0, request.length) };
  }
  return { control, requests };
}

describe('identify', () => {
  it("reads the whole configuration, and the strings in the device's language", async () => {
    const port = device();
    expect(await identify(port)).toMatchObject({
      vendorId: 0x174c,
      productId: 0x55aa,
      release: 0x100,
      manufacturer: 'Aé',
      product: 'B\uFFFDC',
      serial: '7',
      configuration: { settings: [{ protocol: 0x50 }] },
    });
    expect(port.requests.at(-1).index).toBe(0x0407);
  });

  it.each([
    ['02', 0x62],
    ['01', 0x50],
    ['00', 0x50],
    ['stall', 0x50],
    [new DriveError('timeout', 'Late.'), 0x50],
  ])(
    'reads the active one of two configurations, when GET_CONFIGURATION gives %s',
    async (active, protocol) => {
      const port = device({
        0: active,
        0x100: '12 01 00 02 00 00 00 40 4c 17 aa 55 00 01 01 02 03 02',
        0x201: '09 02 12 00 01 02 00 c0 00  09 04 00 00 00 08 06 62 00',
      });
      expect((await identify(port)).configuration.settings).toMatchObject([{ protocol }]);
    },
  );

  it.each([
    ['0002', new Error('Asked'), null],
    ['1002', '05 0f 0f 00 01  0a 10 03 00 0e 00 01 0a ff 07', 'super'],
    ['1002', 'stall', null],
    ['2003', new DriveError('timeout', 'Late.'), null],
  ])(
    'asks a device of version %s for its BOS only if it can have one (%#)',
    async (version, bos, fastestSpeed) => {
      const port = device({
        0x100: `12 01 ${version} 00 00 00 40 4c 17 aa 55 00 01 01 02 03 01`,
        0xf00: bos,
      });
      expect(await identify(port)).toMatchObject({ fastestSpeed });
    },
  );

  it('gives null for strings that fail', async () => {
    const port = device({
      0x300: 'stall',
      0x301: 'stall',
      0x302: new DriveError('timeout', 'Late.'),
      0x303: '02 03',
    });
    expect(await identify(port)).toMatchObject({ manufacturer: null, product: null, serial: null });
  });

  it.each([
    [{ 0x100: '12 01 00 02' }, 'drive-failed'],
    [{ 0x200: 'stall' }, 'drive-failed'],
    [{ 0x302: 'disconnected' }, 'disconnected'],
  ])('rejects on %o', async (changes, code) => {
    await expect(identify(device(changes))).rejects.toMatchObject({ problem: { code } });
  });
});
