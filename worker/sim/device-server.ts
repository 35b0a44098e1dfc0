import { InquiryCdb, Opcode, ReadWrite10, ReadWrite16, ReadWrite32, ServiceAction } from '../scsi/cdb.ts';
import { allocationLength } from '../scsi/cdb-decode.ts';
import { LunListHeader, lunToBytes } from '../scsi/lun.ts';
import { type Bytes, concat, toHex } from '../wire/bytes.ts';
import { flag } from '../wire/fields.ts';
import { type Condition, Conditions, senseData } from './conditions.ts';
import { capacity10, capacity16, standardInquiry } from './identity.ts';
import { SparseMedium } from './medium.ts';
import { outgoing } from './outgoing.ts';
import { logSense } from './pages/log.ts';
import { modeSense } from './pages/mode.ts';
import { reportSupport } from './pages/supported.ts';
import { vpdPage } from './pages/vpd.ts';
import { type Behaviour, INVALID_FIELD, type Plan } from './plan.ts';
import type { UnitProfile } from './profile.ts';

type Addressing = typeof ReadWrite10 | typeof ReadWrite32;

const WRITE_32 = 0x000b;
const DISABLE_WRITE = flag('DISABLE WRITE', 1, 2);
const DESC = flag('DESC', 1, 0);

/** Where the CONTROL byte is, by the group code of the operation. */
const CONTROL_OFFSETS = [5, 9, 9, 1, 15, 11];

/** Whether the command asks for ACA if it fails. */
export function hasNaca(cdb: Bytes): boolean {
  const offset = CONTROL_OFFSETS[(cdb[0] ?? 0) >> 5];
  return offset !== undefined && flag('NACA', offset, 2).read(cdb);
}

/** Gives as much of the data as the command has room for, or fails it with the condition. */
function reply(cdb: Bytes, result: Bytes | Condition): Plan {
  if (!(result instanceof Uint8Array)) return { error: result };
  return { dataIn: outgoing(result.subarray(0, allocationLength(cdb) ?? result.length)) };
}

/** The three commands that are answered whatever the state of the unit, and even without one. */
export function planAnyLun(
  cdb: Bytes,
  unitCount: number,
  unit: UnitProfile | undefined,
  takeCondition: () => Condition,
): Plan | undefined {
  switch (cdb[0]) {
    case Opcode.inquiry: {
      const { evpd, pageCode } = InquiryCdb.decode(cdb);
      const data = evpd ? unit && vpdPage(unit, pageCode) : pageCode === 0 && standardInquiry(unit);
      return data ? reply(cdb, data) : INVALID_FIELD;
    }
    case Opcode.reportLuns: {
      const luns = Array.from({ length: unitCount }, (_, lun) => lunToBytes(lun));
      return reply(cdb, concat(LunListHeader.encode({ listLength: 8 * unitCount }), ...luns));
    }
    case Opcode.requestSense:
      return reply(cdb, senseData(takeCondition(), DESC.read(cdb) ? 'descriptor' : 'fixed'));
    default:
      return undefined;
  }
}

/** Interprets the CDBs of one logical unit. */
export class DeviceServer {
  readonly medium: SparseMedium;
  unitAttention: Condition | undefined;
  readonly #passThrough: Behaviour | undefined;

  constructor(
    private readonly profile: UnitProfile,
    private readonly unitCount: number,
  ) {
    const { blocks, blockSize } = profile;
    this.medium = profile.createMedium?.(blocks, blockSize) ?? new SparseMedium(blocks, blockSize);
    this.#passThrough = profile.passThrough?.(profile);
  }

  plan(cdb: Bytes, uptimeMs: number): Plan {
    for (const behaviour of this.profile.behaviours ?? []) {
      const departure = behaviour(toHex(cdb), uptimeMs);
      if (departure) return departure;
    }
    const plan = planAnyLun(
      cdb,
      this.unitCount,
      this.profile,
      () => this.#takeCondition() ?? Conditions.none,
    );
    if (plan) return plan;
    const error = this.#takeCondition();
    return error ? { error } : this.#planWithMedium(cdb, uptimeMs);
  }

  #takeCondition(): Condition | undefined {
    const attention = this.unitAttention;
    this.unitAttention = undefined;
    return attention ?? (this.medium.blocks === 0n ? Conditions.mediumNotPresent : undefined);
  }

  #planWithMedium(cdb: Bytes, uptimeMs: number): Plan {
    switch (cdb[0]) {
      case Opcode.testUnitReady:
      case Opcode.synchronizeCache10:
        return {};
      case Opcode.modeSense6:
      case Opcode.modeSense10:
        return reply(cdb, modeSense(this.profile, cdb));
      case Opcode.logSense:
        return reply(cdb, logSense(this.profile, cdb));
      case Opcode.maintenanceIn:
        return reply(cdb, reportSupport(this.profile, cdb));
      case Opcode.readCapacity10:
        return reply(cdb, capacity10(this.profile));
      case Opcode.serviceActionIn16:
        if (cdb[1] !== ServiceAction.readCapacity16) return INVALID_FIELD;
        return reply(cdb, capacity16(this.profile));
      case Opcode.read10:
        return this.#access(cdb, ReadWrite10, this.#read);
      case Opcode.read16:
        return this.#access(cdb, ReadWrite16, this.#read);
      case Opcode.write10:
        return this.#access(cdb, ReadWrite10, this.#write);
      case Opcode.write16:
        return this.#access(cdb, ReadWrite16, this.#write);
      case Opcode.xdWriteRead10:
        return this.#access(cdb, ReadWrite10, (lba, length) =>
          this.#xor(lba, length, !DISABLE_WRITE.read(cdb)),
        );
      case Opcode.variableLength: {
        const action = cdb.length >= ReadWrite32.size && ReadWrite32.fields.serviceAction.read(cdb);
        if (action === ServiceAction.read32) return this.#access(cdb, ReadWrite32, this.#read);
        return action === WRITE_32 ? this.#access(cdb, ReadWrite32, this.#write) : INVALID_FIELD;
      }
      default:
        return this.#passThrough?.(toHex(cdb), uptimeMs) ?? { error: Conditions.invalidOpcode };
    }
  }

  #access(cdb: Bytes, { fields }: Addressing, transfer: (lba: bigint, length: number) => Plan): Plan {
    const lba = fields.lba.read(cdb);
    const blocks = fields.transferLength.read(cdb);
    if (lba + BigInt(blocks) > this.medium.blocks) return { error: Conditions.lbaOutOfRange };
    const error = this.medium.faultIn(lba, blocks);
    if (error) return { error };
    const length = blocks * this.medium.blockSize;
    const plan = transfer(lba, length);
    plan.extent = {
      start: Number(lba) * this.medium.blockSize,
      length: length * this.medium.slowdownAt(lba),
    };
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
    return { dataOut: { length, accept }, dataIn: outgoing(difference) };
  }
}
