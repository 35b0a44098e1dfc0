import { big, bits, flag, uint } from '../wire/fields.ts';
import { layout } from '../wire/layout.ts';

/** VPD page B0h. Lengths are in logical blocks. */
export const BlockLimits = layout(44, {
  maxCompareAndWrite: uint('MAXIMUM COMPARE AND WRITE LENGTH', 5),
  optimalGranularity: uint('OPTIMAL TRANSFER LENGTH GRANULARITY', 6, 2),
  maxTransfer: uint('MAXIMUM TRANSFER LENGTH', 8, 4),
  optimalTransfer: uint('OPTIMAL TRANSFER LENGTH', 12, 4),
  maxPrefetch: uint('MAXIMUM PREFETCH LENGTH', 16, 4),
  maxUnmapBlocks: uint('MAXIMUM UNMAP LBA COUNT', 20, 4),
  maxUnmapDescriptors: uint('MAXIMUM UNMAP BLOCK DESCRIPTOR COUNT', 24, 4),
  unmapGranularity: uint('OPTIMAL UNMAP GRANULARITY', 28, 4),
  unmapAlignmentValid: flag('UGAVALID', 32, 7),
  unmapAlignment: bits('UNMAP GRANULARITY ALIGNMENT', 32, 30, 0),
  maxWriteSame: big('MAXIMUM WRITE SAME LENGTH', 36),
});

/** VPD page B2h. */
export const Provisioning = layout(8, {
  thresholdExponent: uint('THRESHOLD EXPONENT', 4),
  unmap: flag('LBPU', 5, 7, 'supports UNMAP'),
  writeSame16: flag('LBPWS', 5, 6, 'unmaps through WRITE SAME(16)'),
  writeSame10: flag('LBPWS10', 5, 5, 'unmaps through WRITE SAME(10)'),
  unmappedContent: bits('LBPRZ', 5, 4, 2),
  anchor: flag('ANC_SUP', 5, 1),
  descriptorPresent: flag('DP', 5, 0),
  type: bits('PROVISIONING TYPE', 6, 2, 0, { meaning: ['full or not reported', 'resource', 'thin'] }),
});
