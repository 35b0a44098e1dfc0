import type { Bytes } from '../../wire/bytes.ts';
import { text, uint } from '../../wire/fields.ts';
import { layout } from '../../wire/layout.ts';
import type { AtaAnswers } from './assess.ts';
import { SECTOR } from './sector.ts';

// What `skdump --save` writes: chunks of a tag, a length and a payload.

const Chunk = layout(8, { tag: text('TAG', 0, 4), length: uint('LENGTH', 4, 4) });
const status = uint('STATUS', 0, 4);
const SECTORS = { IDFY: 'identify', SMDT: 'data', SMTH: 'thresholds' } as const;
const STATUS_TAG = 'SMST';

const isSectorTag = (tag: string): tag is keyof typeof SECTORS => Object.hasOwn(SECTORS, tag);
const isTag = (tag: string) => isSectorTag(tag) || tag === STATUS_TAG;

export function isSmartBlob(bytes: Bytes): boolean {
  return isTag(Chunk.fields.tag.read(bytes));
}

/** Reads up to the first fault, which `problem` then names. */
export function readSmartBlob(bytes: Bytes): { answers: AtaAnswers; problem: string | null } {
  const answers: AtaAnswers = {};
  const seen = new Set<string>();
  for (let offset = 0; offset < bytes.length;) {
    const fault = (what: string) => ({ answers, problem: `The chunk at byte ${offset} ${what}.` });
    if (offset + Chunk.size > bytes.length) return fault('is cut short');
    const { tag, length } = Chunk.decode(bytes, offset);
    if (!isTag(tag)) return fault('has no known tag');
    if (seen.has(tag)) return fault(`repeats ${tag}`);
    const expected = isSectorTag(tag) ? SECTOR : status.length;
    if (length !== expected) return fault(`gives ${tag} ${length} bytes, not ${expected}`);
    const payload = bytes.subarray(offset + Chunk.size, offset + Chunk.size + length);
    if (payload.length < length) return fault('is cut short');
    if (isSectorTag(tag)) answers[SECTORS[tag]] = payload;
    else answers.selfAssessment = status.read(payload) ? 'passed' : 'failed';
    seen.add(tag);
    offset += Chunk.size + length;
  }
  return { answers, problem: null };
}
