import type { Bytes } from '../wire/bytes.ts';

/** Data for the host, copied straight into its buffer when it asks. */
export interface Outgoing {
  length: number;
  /** Fills `into` with the data from byte `skip` on. */
  copy(into: Bytes, skip: number): void;
}

export function outgoing(data: Bytes): Outgoing {
  return { length: data.length, copy: (into, skip) => into.set(data.subarray(skip, skip + into.length)) };
}
