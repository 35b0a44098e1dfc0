import type { Bytes } from '../wire/bytes.ts';
import { type Condition, Conditions } from './conditions.ts';
import type { Extent } from './mechanism.ts';
import type { Outgoing } from './outgoing.ts';

/** What a command needs, in this order. A plan with an `error` has nothing else. */
export interface Plan {
  error?: Condition;
  /** The command stays in the task set and is never answered. */
  hang?: true;
  extent?: Extent;
  dataOut?: { length: number; accept(data: Bytes): void };
  dataIn?: Outgoing;
}

/** A departure from correct behaviour. `cdb` is in hex; returning nothing leaves the command to the unit. */
export type Behaviour = (cdb: string, uptimeMs: number) => Plan | undefined;

export const INVALID_FIELD: Plan = { error: Conditions.invalidFieldInCdb };
