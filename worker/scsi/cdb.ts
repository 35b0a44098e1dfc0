import { type Bytes, hexCode } from '../wire/bytes.ts';
import { big, bits, flag, uint } from '../wire/fields.ts';
import { type Annotation, layout } from '../wire/layout.ts';

export const Opcode = {
  testUnitReady: 0x00,
  requestSense: 0x03,
  inquiry: 0x12,
  modeSense6: 0x1a,
  startStopUnit: 0x1b,
  readCapacity10: 0x25,
  read10: 0x28,
  write10: 0x2a,
  synchronizeCache10: 0x35,
  xdWriteRead10: 0x53,
  variableLength: 0x7f,
  read16: 0x88,
  write16: 0x8a,
  serviceActionIn16: 0x9e,
  reportLuns: 0xa0,
} as const;

export const ServiceAction = { read32: 0x0009, readCapacity16: 0x10 } as const;

const OPCODE_NAMES: Record<number, string> = {
  [Opcode.testUnitReady]: 'TEST UNIT READY',
  [Opcode.requestSense]: 'REQUEST SENSE',
  [Opcode.inquiry]: 'INQUIRY',
  [Opcode.modeSense6]: 'MODE SENSE(6)',
  [Opcode.startStopUnit]: 'START STOP UNIT',
  [Opcode.readCapacity10]: 'READ CAPACITY(10)',
  [Opcode.read10]: 'READ(10)',
  [Opcode.write10]: 'WRITE(10)',
  [Opcode.synchronizeCache10]: 'SYNCHRONIZE CACHE(10)',
  [Opcode.xdWriteRead10]: 'XDWRITEREAD(10)',
  [Opcode.variableLength]: 'variable-length CDB',
  [Opcode.read16]: 'READ(16)',
  [Opcode.write16]: 'WRITE(16)',
  [Opcode.serviceActionIn16]: 'SERVICE ACTION IN(16)',
  [Opcode.reportLuns]: 'REPORT LUNS',
};

const opcode = uint('OPERATION CODE', 0, 1, { meaning: OPCODE_NAMES });

/** Also the whole of TEST UNIT READY. */
const AnyCdb = layout(6, { opcode });

export const ReadWrite10 = layout(10, {
  opcode,
  lba: big('LOGICAL BLOCK ADDRESS', 2, 4),
  transferLength: uint('TRANSFER LENGTH', 7, 2),
});

export const ReadWrite16 = layout(16, {
  opcode,
  lba: big('LOGICAL BLOCK ADDRESS', 2, 8),
  transferLength: uint('TRANSFER LENGTH', 10, 4),
});

export const ReadWrite32 = layout(32, {
  opcode,
  additionalCdbLength: uint('ADDITIONAL CDB LENGTH', 7),
  serviceAction: uint('SERVICE ACTION', 8, 2, { meaning: { [ServiceAction.read32]: 'READ(32)' } }),
  lba: big('LOGICAL BLOCK ADDRESS', 12, 8),
  transferLength: uint('TRANSFER LENGTH', 28, 4),
});

export const InquiryCdb = layout(6, {
  opcode,
  evpd: flag('EVPD', 1, 0, 'vital product data'),
  pageCode: uint('PAGE CODE', 2, 1, { hex: true }),
  allocationLength: uint('ALLOCATION LENGTH', 3, 2),
});

export const StartStopUnitCdb = layout(6, {
  opcode,
  immediate: flag('IMMED', 1, 0),
  loadEject: flag('LOEJ', 4, 1),
  start: flag('START', 4, 0),
});

export const ServiceActionIn16Cdb = layout(16, {
  opcode,
  serviceAction: bits('SERVICE ACTION', 1, 4, 0, {
    meaning: { [ServiceAction.readCapacity16]: 'READ CAPACITY(16)' },
  }),
  allocationLength: uint('ALLOCATION LENGTH', 10, 4),
});

export const ReportLunsCdb = layout(12, {
  opcode,
  selectReport: uint('SELECT REPORT', 2, 1, { hex: true }),
  allocationLength: uint('ALLOCATION LENGTH', 6, 4),
});

/** Older bridges lack the 16-byte forms, so they are used only where ten bytes cannot say it. */
function blockCdb(short: number, long: number, lba: bigint, transferLength: number): Bytes {
  return transferLength <= 0xffff && lba + BigInt(transferLength) <= 2n ** 32n
    ? ReadWrite10.encode({ opcode: short, lba, transferLength })
    : ReadWrite16.encode({ opcode: long, lba, transferLength });
}

export function readCdb(lba: bigint, blocks: number): Bytes {
  return blockCdb(Opcode.read10, Opcode.read16, lba, blocks);
}

export function writeCdb(lba: bigint, blocks: number): Bytes {
  return blockCdb(Opcode.write10, Opcode.write16, lba, blocks);
}

export function read32Cdb(lba: bigint, blocks: number): Bytes {
  return ReadWrite32.encode({
    opcode: Opcode.variableLength,
    additionalCdbLength: ReadWrite32.size - 8,
    serviceAction: ServiceAction.read32,
    lba,
    transferLength: blocks,
  });
}

export function testUnitReadyCdb(): Bytes {
  return AnyCdb.encode({ opcode: Opcode.testUnitReady });
}

/** Spins the unit up, and answers without waiting for that. */
export function startUnitCdb(): Bytes {
  return StartStopUnitCdb.encode({ opcode: Opcode.startStopUnit, immediate: true, start: true });
}

export function inquiryCdb(allocationLength: number): Bytes {
  return InquiryCdb.encode({ opcode: Opcode.inquiry, allocationLength });
}

export function vpdCdb(pageCode: number, allocationLength: number): Bytes {
  return InquiryCdb.encode({ opcode: Opcode.inquiry, evpd: true, pageCode, allocationLength });
}

export function readCapacity10Cdb(): Bytes {
  return AnyCdb.encode({ opcode: Opcode.readCapacity10 }, 10);
}

export function readCapacity16Cdb(allocationLength: number): Bytes {
  return ServiceActionIn16Cdb.encode({
    opcode: Opcode.serviceActionIn16,
    serviceAction: ServiceAction.readCapacity16,
    allocationLength,
  });
}

export function reportLunsCdb(allocationLength: number): Bytes {
  return ReportLunsCdb.encode({ opcode: Opcode.reportLuns, allocationLength });
}

const CDB_LAYOUTS: Record<number, Pick<typeof AnyCdb, 'annotate'>> = {
  [Opcode.inquiry]: InquiryCdb,
  [Opcode.startStopUnit]: StartStopUnitCdb,
  [Opcode.read10]: ReadWrite10,
  [Opcode.write10]: ReadWrite10,
  [Opcode.xdWriteRead10]: ReadWrite10,
  [Opcode.variableLength]: ReadWrite32,
  [Opcode.read16]: ReadWrite16,
  [Opcode.write16]: ReadWrite16,
  [Opcode.serviceActionIn16]: ServiceActionIn16Cdb,
  [Opcode.reportLuns]: ReportLunsCdb,
};

export function opcodeName(code: number): string {
  return OPCODE_NAMES[code] ?? `operation code ${hexCode(code)}`;
}

/** Annotates the CDB that starts at `base`. */
export function annotateCdb(bytes: Bytes, base = 0): Annotation[] {
  return (CDB_LAYOUTS[opcode.read(bytes, base)] ?? AnyCdb).annotate(bytes, base);
}
