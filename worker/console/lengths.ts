import { Capacity10 } from '../scsi/capacity.ts';
import { allocationLength, blockRange, cdbFields, commandName } from '../scsi/cdb-decode.ts';
import { Opcode } from '../scsi/cdb.ts';
import { ATA_PASS_THROUGH } from '../scsi/pages/cdb-ata.ts';
import type { Bytes } from '../wire/bytes.ts';
import { MAX_DATA_BYTES } from './model.ts';

const ATA_SECTOR = 512;

export function writesBlocks(cdb: Bytes): boolean {
  return !!blockRange(cdb) && /^(XDWRITEREAD|(OR)?WRITE|WRITE AND VERIFY)\(/.test(commandName(cdb));
}

/** The blocks that a command carries in each direction. */
export function blocksMoved(cdb: Bytes): { in: number; out: number } {
  const blocks = blockRange(cdb)?.blocks ?? 0;
  return {
    in: /^(XDWRITE)?READ\(/.test(commandName(cdb)) ? blocks : 0,
    out: writesBlocks(cdb) ? blocks : 0,
  };
}

/** The most that a command which carries no blocks asks for; 0 where its CDB does not say. */
export function answerLength(cdb: Bytes): number {
  if (cdb[0] === Opcode.readCapacity10) return Capacity10.size;
  const ata = ATA_PASS_THROUGH[cdb[0] ?? -1]?.decode(cdb);
  const ataLength = ata?.fromDevice
    ? ([0, ata.features, ata.count][ata.lengthIn] ?? 0) * (ata.inBlocks ? ATA_SECTOR : 1)
    : 0;
  return Math.min(allocationLength(cdb) ?? ataLength, MAX_DATA_BYTES);
}

/** The bytes of parameters that a command announces; 0 where it has none. */
export function parameterLength(cdb: Bytes): number {
  return Number(
    cdbFields(cdb)
      .find(({ name }) => name === 'PARAMETER LIST LENGTH')
      ?.read(cdb) ?? 0,
  );
}
