import { type Bytes, fromHex } from '../../wire/bytes.ts';
import type { Condition, SenseFormat } from '../conditions.ts';
import { outgoing } from '../outgoing.ts';
import { type Behaviour, INVALID_FIELD, type Plan } from '../plan.ts';
import type { UnitProfile } from '../profile.ts';
import { AtaDrive, type AtaSpec } from './ata-drive.ts';

/** Where FEATURES, LBA LOW, LBA MID, LBA HIGH and COMMAND are, by operation code. */
const REGISTERS: Record<number, number[]> = { 0x85: [4, 8, 10, 12, 14], 0xa1: [3, 5, 6, 7, 9] };
const Protocol = { nonData: 3, pioIn: 4 };
const CK_COND = 0x20;
const IDENTIFY = 0xec;
const SMART = 0xb0;
const SMART_KEY = [0x4f, 0xc2] as const;
const THRESHOLD_EXCEEDED = [0xf4, 0x2c] as const;

type LbaPair = readonly [mid: number, high: number];

/** `null` for a command that the drive aborts, and otherwise its data or the LBA registers that it leaves. */
function run(
  drive: AtaDrive,
  [features, low, mid, high, command]: number[],
  nowMs: number,
): Bytes | LbaPair | null {
  if (command === IDENTIFY) return drive.identify();
  if (command !== SMART || mid !== SMART_KEY[0] || high !== SMART_KEY[1] || drive.spec.smartOff) return null;
  switch (features) {
    case 0xd0:
      return drive.smartData(nowMs);
    case 0xd1:
      return drive.thresholds();
    case 0xd4:
      if (low === 0x01) drive.startSelfTest(nowMs);
      else if (low === 0x7f) drive.abortSelfTest(nowMs);
      else return null;
      return SMART_KEY;
    case 0xd5:
      return low === 0x06 ? drive.selfTestLog(nowMs) : null;
    case 0xda:
      return drive.failing ? THRESHOLD_EXCEEDED : SMART_KEY;
    default:
      return null;
  }
}

function registerSense(format: SenseFormat, result: LbaPair | null): Condition {
  const [mid, high] = result ?? [0, 0];
  const [key, error, status] = result ? [0x1, 0x00, 0x50] : [0xb, 0x04, 0x51];
  const bytes =
    format === 'descriptor'
      ? [0x72, key, 0x00, 0x1d, 0, 0, 0, 14, 0x09, 12, 0, error, 0, 0, 0, 0, 0, mid, 0, high, 0, status]
      : [0x70, 0, key, error, status, 0, 0, 10, 0, 0, mid, high, 0x00, 0x1d, 0, 0, 0, 0];
  return [key, 0x00, 0x1d, Uint8Array.from(bytes)];
}

/** A bridge that takes both forms of ATA PASS-THROUGH to its drive. */
export function satBridge(spec: AtaSpec): (unit: UnitProfile) => Behaviour {
  return ({ senseFormat }) => {
    const drive = new AtaDrive(spec);
    return (hex, uptimeMs): Plan | undefined => {
      const cdb = fromHex(hex);
      const [opcode = 0, protocolByte = 0, flags = 0] = cdb;
      const registers = REGISTERS[opcode]?.map((offset) => cdb[offset] ?? 0);
      if (!registers) return undefined;
      const protocol = (protocolByte >> 1) & 0xf;
      if (!Object.values(Protocol).includes(protocol)) return INVALID_FIELD;
      const result = run(drive, registers, uptimeMs);
      if (result instanceof Uint8Array) {
        return protocol === Protocol.pioIn ? { dataIn: outgoing(result) } : INVALID_FIELD;
      }
      return result && !(flags & CK_COND) ? {} : { error: registerSense(senseFormat, result) };
    };
  };
}
