import type { DecodeKind } from '../wire/decode-kind.ts';
import { HEALTH_KINDS } from './health-kinds.ts';
import { SCSI_KINDS } from './scsi-kinds.ts';
import { USB_KINDS } from './usb-kinds.ts';

/** Every kind by family, with its title. */
export const FAMILIES = {
  SCSI: {
    inquiry: 'Standard INQUIRY data',
    vpd: 'VPD pages',
    mode: 'Mode pages',
    log: 'Log pages',
    sense: 'Sense data',
    cdb: 'Commands (CDBs)',
    luns: 'REPORT LUNS data',
    capacity: 'READ CAPACITY data',
    opcodes: 'Supported operation codes',
    functions: 'Supported task management functions',
    'kernel-log': 'Commands and sense in a Linux kernel log',
  },
  Health: {
    smart: 'SMART: a libatasmart blob, or its sectors',
    'ata-identify': 'ATA IDENTIFY DEVICE data',
    'nvme-identify': 'NVMe Identify Controller data',
    'nvme-health': 'NVMe health log',
  },
  USB: {
    descriptors: 'Device, configuration and BOS descriptors',
    iu: 'UAS information unit',
    bot: 'Bulk-Only command or status wrapper',
  },
  'Other transports': {
    fcp: 'FCP_CMND, with FCP_DL at byte 28',
    'fcp-published': 'FCP_CMND, with FCP_DL after the whole CDB',
    spi: 'SPI-3 command IU',
    sbp: 'SBP (1992) command or completion',
    'sbp-transfer': 'SBP (1992) data transfer identifier',
    'sbp2-status': 'SBP-2 status block',
    'sbp2-sense': 'Fixed sense data, as an SBP-2 status block',
    'config-rom': 'FireWire configuration ROM',
  },
} as const;

type Family = keyof typeof FAMILIES;
export type KindName = { [F in Family]: keyof (typeof FAMILIES)[F] }[Family];
/** All but the one kind that is read from lines of text. */
export type ByteKindName = Exclude<KindName, 'kernel-log'>;

export const KIND_TITLES = Object.assign({}, ...Object.values(FAMILIES)) as Record<KindName, string>;
export const KIND_NAMES = Object.keys(KIND_TITLES) as KindName[];

const USUAL_KINDS = { ...SCSI_KINDS, ...HEALTH_KINDS, ...USB_KINDS };
const isUsual = (name: string): name is keyof typeof USUAL_KINDS => name in USUAL_KINDS;

export async function loadKind(name: ByteKindName): Promise<DecodeKind> {
  return isUsual(name) ? USUAL_KINDS[name] : (await import('../siblings/kinds.ts')).SIBLING_KINDS[name];
}
