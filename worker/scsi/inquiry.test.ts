import { describe, expect, it } from 'vitest';
import { fromHex } from '../wire/bytes.ts';
import { expectDisplayable, forDamagedInput } from '../wire/testing/damage.ts';
import { decodeInquiry } from './inquiry.ts';

const NAMES = Buffer.from('ACME    Disk\x1b[2J        1.0 ').toString('hex');
const SHORT = `00 80 06 12 1f 00 00 02 ${NAMES}`;
const LONG = `0d 00 06 02 45 00 40 00 ${NAMES} ${'00'.repeat(22)} 1747 ${'00'.repeat(14)}`;

describe('standard INQUIRY data', () => {
  it('is read to its own length, with control characters replaced', () => {
    const inquiry = decodeInquiry(fromHex(SHORT + 'ff'.repeat(60)));
    expect(inquiry).toMatchObject({
      deviceType: 0,
      removable: true,
      commandQueuing: true,
      vendor: 'ACME',
      product: 'Disk\uFFFD[2J',
      revision: '1.0',
    });
    expect(inquiry.decoded.hex).toHaveLength(72);
  });

  it('names the standards that are claimed', () => {
    expect(decodeInquiry(fromHex(LONG)).decoded.fields.at(-1)).toMatchObject({ offset: 58, meaning: 'UAS' });
  });

  it('survives damaged input', () =>
    forDamagedInput([SHORT, LONG], (bytes) => expectDisplayable(decodeInquiry(bytes).decoded)));
});
