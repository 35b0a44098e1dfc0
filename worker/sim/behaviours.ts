import { fromHex } from '../wire/bytes.ts';
import { type Condition, Conditions } from './conditions.ts';
import { outgoing } from './outgoing.ts';
import type { Behaviour } from './plan.ts';

const INQUIRY = '12';
const REPORT_LUNS = 'a0';

/** Answers CDBs that start with `prefix` with these bytes, whatever their allocation length. */
export function replies(prefix: string, hex: string): Behaviour {
  return (cdb) => (cdb.startsWith(prefix) ? { dataIn: outgoing(fromHex(hex)) } : undefined);
}

export function refuses(prefix: string, error: Condition): Behaviour {
  return (cdb) => (cdb.startsWith(prefix) ? { error } : undefined);
}

export function hangsOn(prefix: string): Behaviour {
  return (cdb) => (cdb.startsWith(prefix) ? { hang: true } : undefined);
}

/** GOOD status, and no data. */
export function skipsDataOf(prefix: string): Behaviour {
  return (cdb) => (cdb.startsWith(prefix) ? {} : undefined);
}

export function spinsUpFor(ms: number): Behaviour {
  return (cdb, uptimeMs) =>
    uptimeMs < ms && !cdb.startsWith(INQUIRY) && !cdb.startsWith(REPORT_LUNS)
      ? { error: Conditions.becomingReady }
      : undefined;
}
