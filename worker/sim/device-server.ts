import { LunListHeader, lunToBytes } from '../scsi/lun.ts';
import { type Bytes, concat } from '../wire/bytes.ts';
import { big, type Field, flag, uint } from '../wire/fields.ts';
import { type Condition, Conditions, senseData } from './conditions.ts';
import { capacity10, capacity16, standardInquiry, vpdPage } from './identity.ts';
import type { Extent } from './mechanism.ts';
import { SparseMedium } from './medium.ts';
import { type Outgoing, outgoing } from './pipes.ts';
import type { UnitProfile } from './profiles.ts';

/** What a command needs, in this order. A plan with an `error` has nothing else. */
export interface Plan {
  error?: Condition;
  extent?: Extent;
  dataOut?: { length: number; accept(data: Bytes): void };
  dataIn?: Outgoing;
}

const Op = {
  testUnitReady: 0x00,
  requestSense: 0x03,
  inquiry: 0x12,
  readCapacity10: 0x25,
  read10: 0x28,
  write10: 0x2a,
  xdWriteRead10: 0x53,
  variableLength: 0x7f,
  read16: 0x88,
  write16: 0x8a,
  serviceActionIn16: 0x9e,
  reportLuns: 0xa0,
};
const ServiceAction = { read32: 0x09, write32: 0x0b, readCapacity16: 0x10 };

interface Addressing {
  lba: Field<bigint>;
  blocks: Field<number>;
}
const addressing = (
  lbaAt: number,
  lbaLength: number,
  blocksAt: number,
  blocksLength: number,
): Addressing => ({
  lba: big('LOGICAL BLOCK ADDRESS', lbaAt, lbaLength),
  blocks: uint('TRANSFER LENGTH', blocksAt, blocksLength),
});
const CDB_10 = addressing(2, 4, 7, 2);
const CDB_16 = addressing(2, 8, 10, 4);
const CDB_32 = addressing(12, 8, 28, 4);

const SERVICE_ACTION_32 = uint('SERVICE ACTION', 8, 2);
const DISABLE_WRITE = flag('DISABLE WRITE', 1, 2);
const EVPD = flag('EVPD', 1, 0);
const DESC = flag('DESC', 1, 0);
const PAGE_CODE = uint('PAGE CODE', 2);

/** Where the CONTROL byte is, by the group code of the operation. */
const CONTROL_OFFSETS = [5, 9, 9, 1, 15, 11];

/** Whether the command asks for ACA if it fails. */
export function hasNaca(cdb: Bytes): boolean {
  const offset = CONTROL_OFFSETS[(cdb[0] ?? 0) >> 5];
  return offset !== undefined && flag('NACA', offset, 2).read(cdb);
}

const INVALID_FIELD: Plan = { error: Conditions.invalidFieldInCdb };

function answer(data: Bytes, allocationLength = data.length): Plan {
  return { dataIn: outgoing(data.subarray(0, allocationLength)) };
}

/** The three commands that are answered whatever the state of the unit, and even without one. */
export function planAnyLun(
  cdb: Bytes,
  unitCount: number,
  unit: UnitProfile | undefined,
  takeCondition: () => Condition,
): Plan | undefined {
  const allocationLength = (offset: number, length: number) =>
    uint('ALLOCATION LENGTH', offset, length).read(cdb);
  switch (cdb[0]) {
    case Op.inquiry: {
      const page = PAGE_CODE.read(cdb);
      const data = EVPD.read(cdb) ? unit && vpdPage(unit, page) : page === 0 && standardInquiry(unit);
      return data ? answer(data, allocationLength(3, 2)) : INVALID_FIELD;
    }
    case Op.reportLuns: {
      const luns = Array.from({ length: unitCount }, (_, lun) => lunToBytes(lun));
      return answer(
        concat(LunListHeader.encode({ listLength: 8 * unitCount }), ...luns),
        allocationLength(6, 4),
      );
    }
    case Op.requestSense:
      return answer(
        senseData(takeCondition(), DESC.read(cdb) ? 'descriptor' : 'fixed'),
        allocationLength(4, 1),
      );
    default:
      return undefined;
  }
}

/** Interprets the CDBs of one logical unit. */
export class DeviceServer {
  readonly medium: SparseMedium;
  unitAttention: Condition | undefined;

  constructor(
    private readonly profile: UnitProfile,
    private readonly unitCount: number,
  ) {
    this.medium = new SparseMedium(profile.blocks, profile.blockSize);
  }

  plan(cdb: Bytes): Plan {
    const plan = planAnyLun(
      cdb,
      this.unitCount,
      this.profile,
      () => this.#takeCondition() ?? Conditions.none,
    );
    if (plan) return plan;
    const error = this.#takeCondition();
    return error ? { error } : this.#planWithMedium(cdb);
  }

  #takeCondition(): Condition | undefined {
    const attention = this.unitAttention;
    this.unitAttention = undefined;
    return attention ?? (this.medium.blocks === 0n ? Conditions.mediumNotPresent : undefined);
  }

  #planWithMedium(cdb: Bytes): Plan {
    switch (cdb[0]) {
      case Op.testUnitReady:
        return {};
      case Op.readCapacity10:
        return answer(capacity10(this.profile));
      case Op.serviceActionIn16:
        if (cdb[1] !== ServiceAction.readCapacity16) return INVALID_FIELD;
        return answer(capacity16(this.profile), CDB_16.blocks.read(cdb));
      case Op.read10:
        return this.#access(cdb, CDB_10, this.#read);
      case Op.read16:
        return this.#access(cdb, CDB_16, this.#read);
      case Op.write10:
        return this.#access(cdb, CDB_10, this.#write);
      case Op.write16:
        return this.#access(cdb, CDB_16, this.#write);
      case Op.xdWriteRead10:
        return this.#access(cdb, CDB_10, (lba, length) => this.#xor(lba, length, !DISABLE_WRITE.read(cdb)));
      case Op.variableLength: {
        const action = cdb.length >= 32 && SERVICE_ACTION_32.read(cdb);
        if (action === ServiceAction.read32) return this.#access(cdb, CDB_32, this.#read);
        return action === ServiceAction.write32 ? this.#access(cdb, CDB_32, this.#write) : INVALID_FIELD;
      }
      default:
        return { error: Conditions.invalidOpcode };
    }
  }

  #access(cdb: Bytes, fields: Addressing, transfer: (lba: bigint, length: number) => Plan): Plan {
    const lba = fields.lba.read(cdb);
    const blocks = fields.blocks.read(cdb);
    if (lba + BigInt(blocks) > this.medium.blocks) return { error: Conditions.lbaOutOfRange };
    const length = blocks * this.medium.blockSize;
    const plan = transfer(lba, length);
    plan.extent = { start: Number(lba) * this.medium.blockSize, length };
    return plan;
  }

  readonly #read = (lba: bigint, length: number): Plan => ({
    dataIn: { length, copy: (into, skip) => this.medium.read(lba, into, skip) },
  });

  readonly #write = (lba: bigint, length: number): Plan => ({
    dataOut: { length, accept: (data) => this.medium.write(lba, data) },
  });

  /** XDWRITEREAD returns the old content XOR the new. */
  #xor(lba: bigint, length: number, store: boolean): Plan {
    const difference = new Uint8Array(length);
    const accept = (data: Bytes) => {
      this.medium.read(lba, difference);
      difference.set(difference.map((old, index) => old ^ (data[index] ?? 0)));
      if (store) this.medium.write(lba, data);
    };
    return { dataOut: { length, accept }, ...answer(difference) };
  }
}
