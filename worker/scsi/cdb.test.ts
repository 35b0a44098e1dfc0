import { describe, expect, it } from 'vitest';
import { fromHex } from '../wire/bytes.ts';
import * as cdb from './cdb.ts';

describe('CDBs', () => {
  it.each([
    ['READ(10) of the last block it reaches', cdb.readCdb(0xffffffffn, 1), '28 00 ffffffff 00 0001 00'],
    ['READ(16) across 2^32', cdb.readCdb(0xffffffffn, 2), '88 00 00000000ffffffff 00000002 0000'],
    ['READ(16) of 65,536 blocks', cdb.readCdb(0n, 65_536), '88 00 0000000000000000 00010000 0000'],
    ['WRITE(10)', cdb.writeCdb(5n, 8), '2a 00 00000005 00 0008 00'],
    ['WRITE(16)', cdb.writeCdb(2n ** 60n + 1n, 8), '8a 00 1000000000000001 00000008 0000'],
    [
      'READ(32)',
      cdb.read32Cdb(7n, 3),
      '7f 000000000000 18 0009 0000 0000000000000007 0000000000000000 00000003',
    ],
    ['TEST UNIT READY', cdb.testUnitReadyCdb(), '00 00 00 00 00 00'],
    ['START STOP UNIT', cdb.startUnitCdb(), '1b 01 00 00 01 00'],
    ['INQUIRY', cdb.inquiryCdb(36), '12 00 00 0024 00'],
    ['INQUIRY for VPD', cdb.vpdCdb(0x83, 512), '12 01 83 0200 00'],
    ['READ CAPACITY(10)', cdb.readCapacity10Cdb(), '25 00 00000000 0000 00 00'],
    ['READ CAPACITY(16)', cdb.readCapacity16Cdb(32), '9e 10 0000000000000000 00000020 0000'],
    ['REPORT LUNS', cdb.reportLunsCdb(1024), 'a0 00 00 000000 00000400 0000'],
  ])('%s', (_, bytes, hex) => expect(bytes).toEqual(fromHex(hex)));

  it('refuses an address that would wrap', () => {
    expect(() => cdb.readCdb(2n ** 64n, 1)).toThrow(RangeError);
    expect(() => cdb.writeCdb(-1n, 1)).toThrow(RangeError);
  });
});
