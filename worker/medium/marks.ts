import { type Bytes, concat, fromHex, sameBytes, toHex, viewOf } from '../wire/bytes.ts';

/** Whoever finds a mark in a hex dump can tell what left it. */
const SIGNATURE = new TextEncoder().encode('uascope capacity');
const NONCE_BYTES = 16;
const ADDRESS_AT = SIGNATURE.length + NONCE_BYTES;
const NOISE_AT = ADDRESS_AT + 8;

/**
 * The blocks that a round of the capacity check writes: a signature, the round's nonce, the block's own
 * address, and noise that follows from those, so that a drive can neither guess nor compress them.
 * A journal is useless without this layout, which is therefore part of its format.
 */
export class Marks {
  readonly #prefix: Bytes;
  readonly #seed: number;
  readonly #expected: Bytes;

  constructor(
    private readonly blockSize: number,
    readonly nonce = toHex(crypto.getRandomValues(new Uint8Array(NONCE_BYTES))),
  ) {
    this.#prefix = concat(SIGNATURE, fromHex(nonce));
    this.#seed = parseInt(nonce.slice(0, 8), 16);
    this.#expected = new Uint8Array(blockSize);
  }

  make(lba: number, count: number): Bytes {
    const data = new Uint8Array(count * this.blockSize);
    for (let index = 0; index < count; index++) {
      this.#fill(data.subarray(index * this.blockSize, (index + 1) * this.blockSize), lba + index);
    }
    return data;
  }

  /** Whether the block starts as a mark of this round. The drive may have spoilt the rest. */
  owns(block: Bytes): boolean {
    return this.#prefix.every((byte, index) => byte === block[index]);
  }

  /** The address that a flawless mark was written to. */
  addressOf(block: Bytes): number | null {
    if (!this.owns(block)) return null;
    const address = Number(viewOf(block).getBigUint64(ADDRESS_AT));
    if (!Number.isSafeInteger(address)) return null;
    this.#fill(this.#expected, address);
    return sameBytes(block, this.#expected) ? address : null;
  }

  #fill(block: Bytes, address: number): void {
    const view = viewOf(block);
    block.set(this.#prefix);
    view.setBigUint64(ADDRESS_AT, BigInt(address));
    let state = Math.imul(address ^ (address / 2 ** 32), 0x9e3779b1) ^ this.#seed || 1;
    for (let at = NOISE_AT; at + 4 <= block.length; at += 4) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      view.setInt32(at, state);
    }
  }
}
