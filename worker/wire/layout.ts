import { type Bytes, toHex } from './bytes.ts';
import type { Field } from './fields.ts';

/** A decoded field and the bytes that it came from. */
export interface Annotation {
  name: string;
  offset: number;
  length: number;
  bits?: readonly [high: number, low: number];
  value: string;
  meaning?: string;
  children?: Annotation[];
}

/** A structure ready for the annotated hex view. Plain JSON. */
export interface Decoded {
  title: string;
  hex: string;
  fields: Annotation[];
  /** What is wrong with the bytes, in sentences. */
  problems: string[];
}

type Fields = Record<string, Field<unknown>>;
export type Values<F extends Fields> = { [K in keyof F]: F[K] extends Field<infer T> ? T : never };

/** One declaration that drives encoding, decoding and the annotated hex view. */
export interface Layout<F extends Fields> {
  readonly size: number;
  readonly fields: F;
  decode(bytes: Bytes, base?: number): Values<F>;
  /** Fields that are left out stay zero. */
  encode(values: Partial<Values<F>>, size?: number): Bytes;
  annotate(bytes: Bytes, base?: number): Annotation[];
}

export function layout<F extends Fields>(size: number, fields: F): Layout<F> {
  const entries = Object.entries(fields);
  return {
    size,
    fields,
    decode: (bytes, base = 0) =>
      Object.fromEntries(entries.map(([key, field]) => [key, field.read(bytes, base)])) as Values<F>,
    encode(values, length = size) {
      const bytes = new Uint8Array(length);
      for (const [key, field] of entries) if (values[key] !== undefined) field.write(bytes, values[key]);
      return bytes;
    },
    annotate: (bytes, base = 0) => annotate(Object.values(fields), bytes, base),
  };
}

/** Annotates those of `fields` that lie wholly inside `bytes`. */
export function annotate(fields: readonly Field<unknown>[], bytes: Bytes, base = 0): Annotation[] {
  return fields
    .filter((field) => field.length > 0 && base + field.offset + field.length <= bytes.length)
    .map((field) => {
      const value = field.read(bytes, base);
      const meaning = field.explain(value);
      return {
        name: field.name,
        offset: base + field.offset,
        length: field.length,
        value: field.show(value),
        ...(field.bits && { bits: field.bits }),
        ...(meaning && { meaning }),
      };
    });
}

export function group(
  name: string,
  offset: number,
  length: number,
  children: Annotation[],
  value = '',
): Annotation {
  return { name, offset, length, value, children };
}

export function decoded(title: string, bytes: Bytes, fields: Annotation[], problems: string[] = []): Decoded {
  return { title, hex: toHex(bytes), fields, problems };
}

/** Cuts `bytes` to the length that the structure claims for itself, and says when fewer arrived. */
export function ownLength(bytes: Bytes, claimed: number): { bytes: Bytes; problems: string[] } {
  return {
    bytes: bytes.subarray(0, claimed),
    problems: bytes.length < claimed ? [`Truncated: ${bytes.length} of ${claimed} bytes are present.`] : [],
  };
}
