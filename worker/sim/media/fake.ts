import type { Bytes } from '../../wire/bytes.ts';
import { Conditions } from '../conditions.ts';
import { SparseMedium } from '../medium.ts';

/** How a counterfeit controller makes up for the flash that it lacks. */
export interface Fraud {
  /** Blocks from here on, counted after any wrap-around, are not there. */
  realBlocks?: bigint;
  /** Addresses repeat after this many blocks. */
  wrapsAt?: bigint;
  /** What a missing block answers. `stale` is the block that was written last. */
  missing?: 'zeros' | 'stale' | 'error';
  /** The latest writes stay in a cache, which no command flushes, and reach the flash only when pushed out. */
  cacheBlocks?: number;
  /** Writes are taken at any address, until this many different blocks are stored. */
  fillsAfter?: number;
}

export class FakeMedium extends SparseMedium {
  readonly #flash = new Map<bigint, Bytes>();
  readonly #cache = new Map<bigint, Bytes>();
  /** A Map's iterator sees later entries too, and finding the oldest afresh would cross every deleted one. */
  readonly #oldest = this.#cache.entries();
  #lastWritten: Bytes | undefined;

  constructor(
    blocks: bigint,
    blockSize: number,
    private readonly fraud: Fraud,
  ) {
    super(blocks, blockSize);
    if (fraud.missing !== 'error') return;
    this.faultIn = (lba, count) =>
      this.#cellOf(lba + BigInt(count - 1)) === null ? Conditions.unrecoveredReadError : undefined;
  }

  protected override isBlank(): boolean {
    return !this.#lastWritten;
  }

  protected override load(lba: bigint): Bytes | undefined {
    const cell = this.#cellOf(lba);
    if (cell !== null) return this.#cache.get(lba) ?? this.#flash.get(cell);
    return this.#cache.get(lba) ?? (this.fraud.missing === 'stale' ? this.#lastWritten : undefined);
  }

  protected override store(lba: bigint, content: Bytes): void {
    const { cacheBlocks = 0, fillsAfter = Infinity } = this.fraud;
    this.#lastWritten = content;
    this.#cache.set(lba, content);
    if (this.#cache.size <= cacheBlocks) return;
    const [oldest, evicted] = this.#oldest.next().value as [bigint, Bytes];
    this.#cache.delete(oldest);
    const cell = this.#cellOf(oldest);
    if (cell !== null && (this.#flash.size < fillsAfter || this.#flash.has(cell)))
      this.#flash.set(cell, evicted);
  }

  #cellOf(lba: bigint): bigint | null {
    const { wrapsAt = this.blocks, realBlocks = wrapsAt } = this.fraud;
    return lba % wrapsAt < realBlocks ? lba % wrapsAt : null;
  }
}
