import type { Contents } from '../contents/types.ts';
import type { Health } from '../health/health.ts';
import type { Designator } from '../scsi/designator.ts';
import type { Lun } from '../scsi/lun.ts';
import type { Identity } from '../usb/identify.ts';
import type { LinkSpeed } from '../usb/port.ts';
import type { DriveListing, Route } from '../usb/source.ts';
import type { Decoded } from '../wire/layout.ts';

export const REPORT_FORMAT = 1;

export type Protocol = 'uas' | 'bot';

/** The bridge as USB sees it. Its serial number is not that of the drive behind it. */
export interface UsbReport extends Identity {
  speed: LinkSpeed;
  selfPowered: boolean;
  /** The most that it says it draws from the port. */
  maxPowerMa: number;
  /** The bridge chip, where the USB ID gives it away. */
  chip: string | null;
}

export interface TransportReport {
  protocol: Protocol;
  /** 0 without streams. */
  streams: number;
  /** The most commands that are sent at once. */
  depth: number;
  /** Why UAS is not in use; null when it is. */
  limitedBy: 'drive' | 'link' | 'route' | 'quirk' | 'user' | null;
  /** Whether UAS is active, and if not why not, in a sentence. */
  reason: string;
  /** As their descriptors declare them. `burst` is in packets. */
  pipes: { role: string; endpoint: number; packetSize: number; burst: number; streams: number }[];
  /** The known faults of this bridge that are being worked around, in words. */
  quirks: string[];
  /** The kernel parameter that makes Linux work around them too. */
  kernelQuirks: string | null;
}

export interface Connection {
  drive: DriveListing;
  usb: UsbReport;
  transport: TransportReport;
}

/** One answer of a unit, with its bytes. */
export interface Page extends Decoded {
  /** Stable within a unit: `inquiry`, `capacity-16`, `vpd-83`, `mode-0a-01`, `log-0d`, `opcodes`, ... */
  id: string;
}

/** A page that is not there. `unsupported` is the unit's own word; `failed` says nothing of support. */
export interface Missing {
  id: string;
  title: string;
  cause: 'unsupported' | 'failed' | 'skipped';
  detail: string;
}

export interface UnitReport {
  lun: Lun;
  /** PERIPHERAL DEVICE TYPE; null when INQUIRY failed. */
  deviceType: number | null;
  /** The device type in words: `disk`, `enclosure`, `CD/DVD`, ... */
  kind: string;
  vendor: string;
  product: string;
  revision: string;
  /** From VPD page 80h. */
  serial: string | null;
  removable: boolean;
  /** `no-blocks` is a unit that stores nothing, such as an enclosure. */
  state: 'ready' | 'not-ready' | 'no-medium' | 'no-blocks' | 'failed';
  /** The state in a sentence. */
  stateText: string;
  /** The capacity that the unit reports, as a decimal string. */
  blocks: string | null;
  blockSize: number | null;
  physicalBlockSize: number | null;
  /** What went wrong when the last block was read; null when it was read, or not asked for. */
  lastBlockFault: string | null;
  writeProtected: boolean | null;
  /** Whether the write cache is on. */
  writeCache: boolean | null;
  /** Revolutions per minute, or 1 for solid state. */
  rotationRate: number | null;
  /** Why the unit cannot be benchmarked; null when it can. */
  benchBlocked: string | null;
  /** The NAA designators of the logical unit, in lower-case hex. */
  naa: string[];
  /** The name that Linux makes of them in /dev/disk/by-id. */
  wwnName: string | null;
  designators: Designator[];
  health: Health | null;
  contents: Contents | null;
  pages: Page[];
  missing: Missing[];
}

export interface Finding {
  /** Names the kind of finding, and stays the same between releases. */
  id: string;
  severity: 'error' | 'warning' | 'info';
  lun?: Lun;
  title: string;
  evidence: string;
  advice: string;
  /** A line that the advice refers to, for copying. */
  command?: string;
}

/** What `inspect` returns, and the stored report format. Plain JSON. */
export interface Report {
  format: typeof REPORT_FORMAT;
  createdAt: string;
  name: string;
  route: Route;
  simulated: boolean;
  /** The answer first: "UAS with 32 streams at 5 Gb/s. 1 logical unit, 1.00 TB." */
  summary: string;
  /** Why the inspection ended early; null when it ran to its end. */
  incomplete: string | null;
  usb: UsbReport;
  transport: TransportReport;
  /** The answer to REPORT LUNS, where there was one. */
  lunList: Decoded | null;
  units: UnitReport[];
  /** Worst first. */
  findings: Finding[];
}
