import { describe, expect, it } from 'vitest';
import { fromHex } from '../wire/bytes.ts';
import { expectDisplayable, forDamagedInput } from '../wire/testing/damage.ts';
import { findUas, parseConfiguration, storageProtocols } from './descriptors.ts';

const BOT = '09 04 00 00 02 08 06 50 00  07 05 81 02 00 02 00  07 05 02 02 00 02 00';

/** `pipes` is a list of `endpoint:pipe ID`. `streams` is the companion's exponent; none at high speed. */
function uas(pipes, { streams, head = '00 01 04 08 06 62' } = {}) {
  const endpoints = pipes.split(' ').map((pipe) => {
    const [address, id] = pipe.split(':');
    const rest = streams ? `00 04 00  06 30 0f 0${id === '1' ? 0 : streams} 00 00` : '00 02 00';
    return `07 05 ${address} 02 ${rest} ${id ? `04 24 0${id} 00` : ''}`;
  });
  return `09 04 ${head} 00 ${endpoints.join(' ')}`;
}

function configuration(...settings) {
  const length = 9 + fromHex(settings.join('')).length;
  return `09 02 ${length.toString(16).padStart(2, '0')} 00 01 01 00 80 70 ${settings.join(' ')}`;
}

const parse = (...settings) => parseConfiguration(fromHex(configuration(...settings)));

describe('findUas', () => {
  it.each([
    ['ASMedia', '81:3 02:4 83:2 04:1', 5, [0x04, 0x83, 0x81, 0x02], 32],
    ['JMicron at high speed', '01:1 82:2 83:3 04:4', 0, [0x01, 0x82, 0x83, 0x04], 0],
    ['SanDisk', '01:1 84:2 82:3 03:4', 5, [0x01, 0x84, 0x82, 0x03], 32],
    ['VIA', '04:1 85:3 06:4 87:2', 3, [0x04, 0x87, 0x85, 0x06], 8],
  ])('reads the layout of %s', (_, pipes, streams, [command, status, dataIn, dataOut], maxStreams) => {
    const parsed = parse(BOT, uas(pipes, { streams }));
    expect(findUas(parsed)).toEqual({
      interfaceNumber: 0,
      alternateSetting: 1,
      pipes: { command, status, dataIn, dataOut },
      packetSize: streams ? 1024 : 512,
      maxStreams,
    });
    expect(storageProtocols(parsed)).toEqual(['uas', 'bot']);
    expect(parsed.decoded.problems).toEqual([]);
  });

  it('finds none on a Bulk-Only drive', () => {
    expect(findUas(parse(BOT))).toBeNull();
    expect(storageProtocols(parse(BOT))).toEqual(['bot']);
  });

  it('takes a vendor-class interface only if it names all four pipes', () => {
    const head = '02 00 04 ff 00 00';
    expect(findUas(parse(uas('01:1 82:2 83:3 04:4', { head })))).toMatchObject({
      interfaceNumber: 2,
      alternateSetting: 0,
    });
    expect(storageProtocols(parse(uas('01:1 82:2 83:3 04', { head })))).toEqual([]);
  });

  it.each([
    ['01:1 82:2 83:3 04', 'Data-out pipe is missing'],
    ['01:1 82:2 83:2 04:4', 'Status pipe is declared twice'],
    ['81:1 82:2 83:3 04:4', 'Command pipe points the wrong way'],
    ['01:1 82:2 82:3 04:4', 'Status pipe shares its endpoint'],
  ])('refuses %s', (pipes, message) => {
    expect(() => findUas(parse(uas(pipes)))).toThrow(message);
  });
});

describe('parseConfiguration', () => {
  it('stops at a descriptor of length zero and keeps what came before', () => {
    const parsed = parse(BOT, '00 04 00 00');
    expect(storageProtocols(parsed)).toEqual(['bot']);
    expect(parsed.decoded.problems).toEqual(['The descriptor at byte 32 has an impossible length of 0.']);
  });

  it('ignores bytes past wTotalLength', () => {
    expect(
      parseConfiguration(fromHex(configuration(BOT) + uas('01:1 82:2 83:3 04:4'))).settings,
    ).toHaveLength(1);
  });

  it('gives four distinct pipes or a refusal for damaged input', () => {
    forDamagedInput([configuration(BOT, uas('81:3 02:4 83:2 04:1', { streams: 5 }))], (bytes) => {
      const parsed = parseConfiguration(bytes);
      expectDisplayable(parsed.decoded);
      let setting;
      try {
        setting = findUas(parsed);
      } catch (error) {
        expect(error.problem.code).toBe('unsupported');
      }
      if (setting) expect(new Set(Object.values(setting.pipes)).size).toBe(4);
    });
  });
});
