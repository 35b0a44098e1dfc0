import { type Bytes, NO_BYTES, sameBytes } from '../wire/bytes.ts';
import { ATA_COMMANDS, type AtaCommand, ataCdb, type SatForm } from './ata-pass-through.ts';
import { NVME_COMMANDS, type NvmeCommand, type Tunnel, tunnelSteps } from './nvme-tunnels.ts';

/** A way of reaching the drive behind a bridge. */
export type Dialect = SatForm | Tunnel;

const serviceAction = (cdb: Bytes) => (cdb[1] ?? 0) & 0x1f;
const always = () => true;
const savesNothing = (cdb: Bytes) => ((cdb[1] ?? 0) & 0x01) === 0;

/** The commands that change nothing, by operation code. Whatever is not here counts as a write. */
const READ_ONLY = new Map<number, (cdb: Bytes) => boolean>([
  [0x00, always], // TEST UNIT READY
  [0x03, always], // REQUEST SENSE
  [0x08, always], // READ(6)
  [0x12, always], // INQUIRY
  [0x1a, always], // MODE SENSE(6)
  [0x1b, (cdb) => cdb[4] === 0x01], // START STOP UNIT, only to spin up
  [0x25, always], // READ CAPACITY(10)
  [0x28, always], // READ(10)
  [0x4d, savesNothing], // LOG SENSE
  [0x5a, always], // MODE SENSE(10)
  [0x7f, (cdb) => cdb[8] === 0x00 && cdb[9] === 0x09], // READ(32)
  [0x88, always], // READ(16)
  [0x9e, (cdb) => serviceAction(cdb) === 0x10], // READ CAPACITY(16)
  [0xa0, always], // REPORT LUNS
  [0xa3, (cdb) => [0x0c, 0x0d].includes(serviceAction(cdb))], // REPORT SUPPORTED OPERATION CODES, and FUNCTIONS
  [0xa8, always], // READ(12)
]);

interface Sent {
  cdb: Bytes;
  dataOut: Bytes;
}

const ata = (form: SatForm): Sent[] =>
  Object.keys(ATA_COMMANDS).map((command) => ({
    cdb: ataCdb(form, command as AtaCommand),
    dataOut: NO_BYTES,
  }));
const nvme = (tunnel: Tunnel): Sent[] =>
  Object.keys(NVME_COMMANDS).flatMap((command) => tunnelSteps(tunnel, command as NvmeCommand));

/** Matched byte for byte, data included: JMicron's tunnel carries the NVMe command in its data-out phase. */
const PASS_THROUGH: Record<Dialect, Sent[]> = {
  sat16: ata('sat16'),
  sat12: ata('sat12'),
  asmedia: nvme('asmedia'),
  jmicron: nvme('jmicron'),
  realtek: nvme('realtek'),
};

/**
 * Only ATA PASS-THROUGH(16) means the same to every unit. A1h is BLANK to a CD writer, and E4h and E6h are each
 * maker's own, so those pass only from a sender that has identified the unit and names its `dialect`.
 */
export function changesNothing({ cdb, dataOut, dialect }: Sent & { dialect?: Dialect | null }): boolean {
  const isHarmless = READ_ONLY.get(cdb[0] ?? -1);
  if (isHarmless) return dataOut.length === 0 && isHarmless(cdb);
  return isAmong(PASS_THROUGH[dialect ?? 'sat16'], cdb, dataOut);
}

/** A function of its own, because the closure would cost its caller an allocation for every read. */
function isAmong(known: Sent[], cdb: Bytes, dataOut: Bytes): boolean {
  return known.some((sent) => sameBytes(sent.cdb, cdb) && sameBytes(sent.dataOut, dataOut));
}
