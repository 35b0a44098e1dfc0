import { SLOPPY } from './broken/sloppy.ts';
import { DEMO_CASES, FIELD_PROFILES } from './field-profiles.ts';
import { withHealth } from './health/profiles.ts';
import { withMedia } from './media/profiles.ts';
import type { Profile } from './profile.ts';
import { PROFILES } from './profiles.ts';

/** The drives that users can open, by what follows `sim:`. */
export const CATALOGUE: Record<string, Profile> = {
  ...withMedia(withHealth(PROFILES)),
  ...Object.fromEntries(DEMO_CASES.map((key) => [key, FIELD_PROFILES[key]])),
  sloppy: SLOPPY,
};
