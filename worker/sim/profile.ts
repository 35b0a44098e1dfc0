import type { LinkSpeed } from '../usb/port.ts';
import type { Bytes } from '../wire/bytes.ts';
import type { SenseFormat } from './conditions.ts';
import type { Timing } from './mechanism.ts';
import type { SparseMedium } from './medium.ts';
import type { Behaviour } from './plan.ts';

export interface UnitProfile {
  product: string;
  serial: string;
  /** 0 for an empty bay. */
  blocks: bigint;
  blockSize: number;
  physicalBlockSize: number;
  timing: Timing;
  /** One command more gets TASK SET FULL. */
  taskSetSize: number;
  senseFormat: SenseFormat;
  /** The designation descriptors of VPD page 83h. */
  designators: Bytes[];
  /** PERIPHERAL DEVICE TYPE, when it is not a disk. */
  deviceType?: number;
  /** Further VPD pages by code, in hex and without their header. */
  vpdPages?: Record<number, string>;
  /** Gives the unit log pages, which few real bridges have. */
  logs?: { celsius: number; failurePredicted?: boolean };
  behaviours?: Behaviour[];
  /** Makes what answers pass-through commands. Each opening gets its own, as it has state. */
  passThrough?: (unit: UnitProfile) => Behaviour;
  /** What the unit stores, when that is not a blank and faultless medium. */
  createMedium?: (blocks: bigint, blockSize: number) => SparseMedium;
}

export interface Profile {
  name: string;
  description: string;
  vendorId: number;
  productId: number;
  /** bcdDevice; 0100h if left out. */
  release?: number;
  serial: string;
  speed: LinkSpeed;
  /** What the bridge could do on a better link. */
  fastestSpeed?: LinkSpeed;
  /** A power of two; 0 at high speed. */
  streams: number;
  /** What is left of the link's rate for data. */
  linkBytesPerMs: number;
  /** `false` leaves only Bulk-Only. */
  uas?: boolean;
  /** Bulk-Only statuses claim that no data was dealt with. */
  falseResidue?: boolean;
  /** One command more, and the drive falls off the bus. */
  mostCommands?: number;
  /** By LUN. */
  units: UnitProfile[];
}
