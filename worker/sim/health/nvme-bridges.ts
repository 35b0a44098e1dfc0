import type { Tunnel } from '../../scsi/nvme-tunnels.ts';
import { type Bytes, fromHex, NO_BYTES } from '../../wire/bytes.ts';
import { text, uint, uintLe } from '../../wire/fields.ts';
import { outgoing } from '../outgoing.ts';
import { type Behaviour, INVALID_FIELD, type Plan } from '../plan.ts';
import type { UnitProfile } from '../profile.ts';
import { nvmeAnswers, type NvmeSpec } from './nvme-drive.ts';
import { page } from './page.ts';

const IDENTIFY = 0x06;
const GET_LOG_PAGE = 0x02;
const HEALTH_LOG = 0x02;

/** Runs an admin command, given the low byte of its CDW10; undefined for one that the drive lacks. */
type Admin = (opcode: number | undefined, selector: number | undefined) => Bytes | undefined;

const reply = (data: Bytes | undefined, length?: number): Plan =>
  data ? { dataIn: outgoing(data.subarray(0, length)) } : INVALID_FIELD;

function asmedia(admin: Admin): Behaviour {
  return (hex) => {
    const cdb = fromHex(hex);
    if (cdb[0] !== 0xe6) return undefined;
    const logBytes = 4 * (uint('NUMD', 6, 2).read(cdb) + 1);
    return reply(admin(cdb[1], cdb[3]), cdb[1] === GET_LOG_PAGE ? logBytes : undefined);
  };
}

function realtek(admin: Admin): Behaviour {
  return (hex) => {
    const cdb = fromHex(hex);
    return cdb[0] === 0xe4 ? reply(admin(cdb[3], cdb[4]), uintLe('LENGTH', 1, 2).read(cdb)) : undefined;
  };
}

/** Keeps the command of the first step for the two that follow. */
function jmicron(admin: Admin): Behaviour {
  const signature = text('SIGNATURE', 0, 4);
  const INVALID_NVME_FIELD = 0x02;
  let command = NO_BYTES;
  return (hex) => {
    const cdb = fromHex(hex);
    if (cdb[0] !== 0xa1) return undefined;
    const length = uint('LENGTH', 3, 3).read(cdb);
    if (cdb[1] === 0x80) return { dataOut: { length, accept: (data) => (command = Uint8Array.from(data)) } };
    if (signature.read(command) !== 'NVME') return INVALID_FIELD;
    const data = admin(command[8], command[48]);
    if (cdb[1] === 0x82) return reply(data ?? new Uint8Array(length), length);
    if (cdb[1] !== 0x8f) return INVALID_FIELD;
    const completion = page(512, [[20, 4, data ? 0 : INVALID_NVME_FIELD << 17]]);
    signature.write(completion, 'NVME');
    command = NO_BYTES;
    return reply(completion, length);
  };
}

const TUNNELS: Record<Tunnel, (admin: Admin) => Behaviour> = { asmedia, jmicron, realtek };

export function nvmeBridge(tunnel: Tunnel, spec: NvmeSpec): (unit: UnitProfile) => Behaviour {
  return (unit) => {
    const { controller, namespace, healthLog } = nvmeAnswers(spec, unit);
    return TUNNELS[tunnel]((opcode, selector = -1) => {
      if (opcode === IDENTIFY) return [namespace, controller][selector];
      return opcode === GET_LOG_PAGE && selector === HEALTH_LOG ? healthLog : undefined;
    });
  };
}
