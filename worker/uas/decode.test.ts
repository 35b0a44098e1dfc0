import { describe, expect, it } from 'vitest';
import { fromHex } from '../wire/bytes.ts';
import { expectDisplayable, forDamagedInput, valuesOf } from '../wire/testing/damage.ts';
import { decodeIu } from './decode.ts';

const LUN = '0001000000000000';
const READ_32 = '7f 000000000000 18 0009 0000 0000000000000007 0000000000000000 00000003';
const SENSE = '70 00 05 00000000 0a 00000000 20 00 00 000000';
const IUS = [
  [
    'COMMAND IU',
    `01 00 0102 2a 00 10 00 ${LUN} ${READ_32}`,
    {
      TAG: '258',
      'COMMAND PRIORITY': '5',
      'TASK ATTRIBUTE': '2h',
      'LOGICAL BLOCK ADDRESS': '7',
      'TRANSFER LENGTH': '3',
    },
  ],
  [
    'SENSE IU',
    `03 00 0001 0000 02 00000000000000 0012 ${SENSE}`,
    {
      STATUS: '02h',
      'SENSE DATA': 'ILLEGAL REQUEST: invalid command operation code (20h/00h)',
      'ADDITIONAL SENSE CODE': '20h',
    },
  ],
  ['RESPONSE IU', '04 00 0001 000000 08', { 'RESPONSE CODE': '08h' }],
  ['TASK MANAGEMENT IU', `05 00 001f 01 00 0003 ${LUN}`, { 'TAG OF TASK TO BE MANAGED': '3' }],
  ['READ READY IU', '06 00 0004', { TAG: '4' }],
  ['WRITE READY IU', '07 00 0005', { TAG: '5' }],
];

describe('decodeIu', () => {
  it.each(IUS)('%s', (title, hex, values) => {
    const iu = decodeIu(fromHex(hex));
    expect(iu).toMatchObject({ title, problems: [] });
    expect(valuesOf(iu.fields)).toMatchObject(values);
  });

  it.each([
    ['', 'There are no bytes.'],
    ['55 53 42 53', 'IU ID 55h is reserved.'],
    ['04 00 0001', 'Truncated: 4 of 8 bytes are present.'],
    ['06 00 0001 00', 'The IU ends after 4 of the 5 bytes.'],
  ])('says what is wrong with "%s"', (hex, problem) =>
    expect(decodeIu(fromHex(hex)).problems).toEqual([problem]),
  );

  it('survives damaged input', () =>
    forDamagedInput(
      IUS.map(([, hex]) => hex),
      (bytes) => expectDisplayable(decodeIu(bytes)),
    ));
});
