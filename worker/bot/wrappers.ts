import { bits, flag, raw, uint, uintLe } from '../wire/fields.ts';
import { layout } from '../wire/layout.ts';

/** `USBC` and `USBS`, read as little-endian integers. */
export const CBW_SIGNATURE = 0x43425355;
export const CSW_SIGNATURE = 0x53425355;

export const CswStatus = { passed: 0, failed: 1, phaseError: 2 } as const;
export const BotRequest = { getMaxLun: 0xfe, reset: 0xff } as const;

export const Cbw = layout(31, {
  signature: uintLe('dCBWSignature', 0, 4, { hex: true }),
  tag: uintLe('dCBWTag', 4, 4),
  dataTransferLength: uintLe('dCBWDataTransferLength', 8, 4),
  dataIn: flag('Direction', 12, 7, 'data-in'),
  lun: bits('bCBWLUN', 13, 3, 0),
  cdbLength: bits('bCBWCBLength', 14, 4, 0),
  cdb: raw('CBWCB', 15, 16),
});

export const Csw = layout(13, {
  signature: uintLe('dCSWSignature', 0, 4, { hex: true }),
  tag: uintLe('dCSWTag', 4, 4),
  dataResidue: uintLe('dCSWDataResidue', 8, 4),
  status: uint('bCSWStatus', 12, 1, { meaning: ['passed', 'failed', 'phase error'] }),
});
