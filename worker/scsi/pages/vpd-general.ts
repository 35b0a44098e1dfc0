import { asciiText, type Bytes, swapPairs } from '../../wire/bytes.ts';
import { bits, type Field, flag, raw, text, uint } from '../../wire/fields.ts';
import { annotate } from '../../wire/layout.ts';
import { ASSOCIATIONS, designators } from '../designator.ts';
import { companyId } from './designator-shapes.ts';
import {
  count,
  fields,
  headerAnd,
  HEX,
  type PageTable,
  type Reader,
  records,
  rest,
  sequence,
} from './reader.ts';

const SERVICES = [
  'unspecified',
  'storage configuration',
  'diagnostics',
  'status',
  'logging',
  'code download',
  'copy',
  'administrative configuration',
];
const addressLength = uint('NETWORK ADDRESS LENGTH', 2, 2);
const networkService = sequence(
  fields(
    bits('ASSOCIATION', 0, 6, 5, { meaning: ASSOCIATIONS }),
    bits('SERVICE TYPE', 0, 4, 0, { meaning: SERVICES }),
    addressLength,
  ),
  rest('NETWORK ADDRESS', 4, text),
);

const extendedInquiry = fields(
  bits('ACTIVATE MICROCODE', 4, 7, 6, { meaning: ['not said', 'at once', 'after a reset'] }),
  bits('SPT', 4, 5, 3),
  flag('GRD_CHK', 4, 2, 'checks the guard'),
  flag('APP_CHK', 4, 1, 'checks the application tag'),
  flag('REF_CHK', 4, 0, 'checks the reference tag'),
  flag('UASK_SUP', 5, 5, 'unit attentions carry sense-key-specific data'),
  flag('GROUP_SUP', 5, 4, 'supports grouping'),
  flag('PRIOR_SUP', 5, 3, 'supports command priority'),
  flag('HEADSUP', 5, 2, 'supports HEAD OF QUEUE'),
  flag('ORDSUP', 5, 1, 'supports ORDERED'),
  flag('SIMPSUP', 5, 0, 'supports SIMPLE'),
  flag('WU_SUP', 6, 3, 'can mark blocks uncorrectable'),
  flag('CRD_SUP', 6, 2),
  flag('NV_SUP', 6, 1, 'has a non-volatile cache'),
  flag('V_SUP', 6, 0, 'has a volatile cache'),
  flag('NO_PI_CHK', 7, 5),
  flag('P_I_I_SUP', 7, 4),
  flag('LUICLR', 7, 0),
  bits('LU COLLECTION TYPE', 8, 7, 5),
  flag('R_SUP', 8, 4, 'supports referrals'),
  flag('RTD_SUP', 8, 3, 'can revert to defaults'),
  flag('HSSRELEF', 8, 1),
  flag('CBCS', 8, 0),
  bits('MULTI I_T NEXUS MICROCODE DOWNLOAD', 9, 3, 0),
  count('EXTENDED SELF-TEST COMPLETION MINUTES', 10, 2),
  flag('POA_SUP', 12, 7, 'activates microcode at power on'),
  flag('HRA_SUP', 12, 6, 'activates microcode at a hard reset'),
  flag('VSA_SUP', 12, 5, 'activates microcode in its own way'),
  flag('DMS_VALID', 12, 4, 'the download modes are valid'),
  count('MAXIMUM SUPPORTED SENSE DATA LENGTH', 13, 1),
  flag('IBS', 14, 7),
  flag('IAS', 14, 6),
  flag('SAC', 14, 2),
  flag('NRD1', 14, 1),
  flag('NRD0', 14, 0),
  uint('MAXIMUM INQUIRY CHANGE LOGS', 15, 2),
  uint('MAXIMUM MODE PAGE CHANGE LOGS', 17, 2),
  ...[...'4567DEF'].map((mode, index) => flag(`DM_MD_${mode}`, 19, 7 - index, `download mode 0${mode}h`)),
);

const modePolicy = fields(
  bits('POLICY PAGE CODE', 0, 5, 0, HEX),
  uint('POLICY SUBPAGE CODE', 1, 1, HEX),
  flag('MLUS', 2, 7, 'shared by several logical units'),
  bits('MODE PAGE POLICY', 2, 1, 0, {
    meaning: ['shared', 'per target port', 'per initiator port', 'per I_T nexus'],
  }),
);

const transportIdLength = uint('INITIATOR PORT TRANSPORTID LENGTH', 6, 2);
const portListLength = (idLength: number) => uint('TARGET PORT DESCRIPTORS LENGTH', 10 + idLength, 2);
const port: Reader = (bytes, base, problems) => {
  const idLength = transportIdLength.read(bytes, base);
  const head = [
    uint('RELATIVE PORT IDENTIFIER', 2, 2),
    transportIdLength,
    raw('INITIATOR PORT TRANSPORTID', 8, idLength),
    portListLength(idLength),
  ];
  return [...annotate(head, bytes, base), ...designators(12 + idLength)(bytes, base, problems)];
};
const ports = records(
  'Port',
  4,
  (bytes, offset) => {
    const idLength = transportIdLength.read(bytes, offset);
    return 12 + idLength + portListLength(idLength).read(bytes, offset);
  },
  port,
);

const translator = (kind: string) => [
  text(`${kind} VENDOR IDENTIFICATION`, 8, 8),
  text(`${kind} PRODUCT IDENTIFICATION`, 16, 16),
  text(`${kind} PRODUCT REVISION LEVEL`, 32, 4),
];

/** Where page 89h holds the drive's IDENTIFY DEVICE data. */
const identifyWord = (word: number) => 60 + 2 * word;

/** ATA puts the first letter of each pair in the high byte of a little-endian word. */
function ataText(name: string, word: number, words: number): Field<Bytes> {
  return {
    ...raw(name, identifyWord(word), 2 * words),
    show: (value) => asciiText(swapPairs(value)),
  };
}

const ataInformation = fields(
  ...translator('SAT'),
  uint('TRANSPORT IDENTIFIER', 36, 1, { meaning: { 0x00: 'PATA', 0x34: 'SATA' } }),
  raw('DEVICE SIGNATURE', 37, 19),
  uint('COMMAND CODE', 56, 1, { meaning: { 0xec: 'IDENTIFY DEVICE', 0xa1: 'IDENTIFY PACKET DEVICE' } }),
  ataText('SERIAL NUMBER', 10, 10),
  ataText('FIRMWARE REVISION', 23, 4),
  ataText('MODEL NUMBER', 27, 20),
  raw('WORLD WIDE NAME', identifyWord(108), 8),
  raw('VENDOR SPECIFIC', identifyWord(129), 62),
  ataText('CURRENT MEDIA SERIAL NUMBER', 176, 30),
);

const POWER_STATES = ['STOPPED', 'STANDBY_Z', 'STANDBY_Y', 'IDLE_A', 'IDLE_B', 'IDLE_C'];
const powerCondition = fields(
  flag('STANDBY_Y', 4, 1, 'supported'),
  flag('STANDBY_Z', 4, 0, 'supported'),
  flag('IDLE_C', 5, 2, 'supported'),
  flag('IDLE_B', 5, 1, 'supported'),
  flag('IDLE_A', 5, 0, 'supported'),
  ...POWER_STATES.map((state, index) =>
    uint(`${state} CONDITION RECOVERY TIME`, 6 + 2 * index, 2, {
      meaning: (ms) => (ms === 0 ? 'not reported' : 'milliseconds'),
    }),
  ),
);

const FEATURE_SETS = {
  0x0001: 'Discovery 2016',
  0x0101: 'SBC Base 2016',
  0x0102: 'SBC Base 2010',
  0x0103: 'Basic Provisioning 2016',
  0x0104: 'Drive Maintenance 2016',
};

/** The pages that any device type may have, but for those that `vpd.ts` needs itself. */
export const GENERAL_VPD_PAGES: Record<number, PageTable> = {
  0x84: {
    name: 'Software Interface Identification',
    read: records(
      'Software interface',
      4,
      6,
      fields(companyId(0), uint('VENDOR SPECIFIC EXTENSION IDENTIFIER', 3, 3, HEX)),
    ),
  },
  0x85: {
    name: 'Management Network Addresses',
    read: records('Network service', 4, headerAnd(addressLength), networkService),
  },
  0x86: { name: 'Extended INQUIRY Data', read: extendedInquiry },
  0x87: { name: 'Mode Page Policy', read: records('Policy', 4, 4, modePolicy) },
  0x88: { name: 'SCSI Ports', read: ports },
  0x89: { name: 'ATA Information', read: ataInformation },
  0x8a: { name: 'Power Condition', read: powerCondition },
  0x8d: { name: 'Power Consumption' },
  0x8e: { name: 'NVMe Information', read: sequence(fields(...translator('SNT')), rest('PAGE DATA', 36)) },
  0x8f: { name: 'Third-party Copy' },
  0x92: {
    name: 'SCSI Feature Sets',
    read: records('Feature set', 8, 2, fields(uint('FEATURE SET CODE', 0, 2, { meaning: FEATURE_SETS }))),
  },
};
