import { BotInitiator, type BotOptions } from '../../bot/initiator.ts';
import { getMaxLun } from '../../bot/pipes.ts';
import type { Lun } from '../../scsi/lun.ts';
import type { Transport, TransportListener } from '../../scsi/transport.ts';
import type { Clock } from '../../time/clock.ts';
import { UasInitiator } from '../../uas/initiator.ts';
import {
  type BotSetting,
  type Configuration,
  findBot,
  findUas,
  type UasSetting,
} from '../../usb/descriptors.ts';
import { DriveError, type Problem } from '../../usb/errors.ts';
import { identify } from '../../usb/identify.ts';
import { LINK_SPEEDS, type UsbPort } from '../../usb/port.ts';
import { bridgeChip } from '../bridge-chips.ts';
import { type Bridge, kernelQuirks, type Quirk, quirksOf, quirkText } from '../quirks.ts';
import type { Protocol, TransportReport, UsbReport } from '../report.ts';

/** More tags than this buy nothing, and cost the host controller a ring each. */
const MAX_STREAMS = 256;
/** A command, a task management function, and a spare for one that goes unanswered. */
const MIN_STREAMS = 3;
const USB_2_CABLE = 'Connect the drive with a USB 2 cable, where UAS needs no streams.';

/** A claimed interface, ready to carry commands. */
export interface Claim {
  usb: UsbReport;
  transport: Omit<TransportReport, 'depth'>;
  quirks: ReadonlySet<Quirk>;
  /** The units, where they are known without REPORT LUNS. */
  luns: Lun[] | null;
  createTransport(clock: Clock, listener: TransportListener): Transport;
}

type Claimed = Pick<Claim, 'luns' | 'createTransport'> &
  Pick<TransportReport, 'protocol' | 'streams'> & {
    setting: UasSetting | BotSetting;
    /** Endpoint addresses by the role's name. */
    roles: Record<string, number>;
  };

/** Why UAS is not used. `why` ends a sentence. */
interface Obstacle extends Pick<Problem, 'remedy' | 'command'> {
  limitedBy: NonNullable<TransportReport['limitedBy']>;
  why: string;
}

/** Takes the best transport that the drive, the link and the route allow, unless `wanted` names one. */
export async function connect(port: UsbPort, wanted: Protocol | undefined): Promise<Claim> {
  const { configuration, ...identity } = await identify(port);
  const { superSpeed } = LINK_SPEEDS[port.speed];
  const bot = findBot(configuration);
  const offer = offeredUas(configuration, superSpeed);
  const uas = 'pipes' in offer ? offer : null;
  const { maxPower, selfPowered } = configuration;
  const bridge: Bridge = { ...identity, maxPower, superSpeed, uas };

  let result: Claimed | Obstacle;
  // What the drive lacks comes before what was asked for, since findings hold a drive to UAS only if it has it.
  if (!('pipes' in offer)) result = offer;
  else if (wanted === 'bot') result = { limitedBy: 'user', why: 'Bulk-Only was asked for.' };
  else if (quirksOf(bridge, 'uas').has('ignoreUas') && bot && !wanted)
    result = { limitedBy: 'quirk', why: 'it is known to be broken on this bridge.' };
  else result = await claimUas(port, offer, superSpeed);

  const obstacle = 'why' in result ? result : null;
  if ('why' in result) {
    if (!bot || wanted === 'uas') throw noTransport(result, wanted);
    result = await claimBot(port, bot, quirksOf(bridge, 'bot'));
  }
  const { protocol, streams, luns, createTransport } = result;
  const quirks = quirksOf(bridge, protocol);
  const maxPowerMa = maxPower * (superSpeed ? 8 : 2);
  return {
    usb: { ...identity, speed: port.speed, selfPowered, maxPowerMa, chip: bridgeChip(bridge) },
    transport: {
      protocol,
      streams,
      limitedBy: obstacle?.limitedBy ?? null,
      reason: obstacle
        ? [`UAS is not active: ${obstacle.why}`, obstacle.remedy].filter(Boolean).join(' ')
        : `UAS is active, with ${streams ? `${streams} streams` : 'READ READY and WRITE READY in place of streams'}.`,
      pipes: describePipes(configuration, result),
      quirks: [...quirks].map(quirkText),
      kernelQuirks: kernelQuirks(bridge, quirks),
    },
    quirks,
    luns: quirks.has('singleLun') || (!luns && quirks.has('noReportLuns')) ? [0] : luns,
    createTransport,
  };
}

function describePipes({ settings }: Configuration, { setting, roles }: Claimed): TransportReport['pipes'] {
  const active = settings.find(
    ({ interfaceNumber, alternateSetting }) =>
      interfaceNumber === setting.interfaceNumber && alternateSetting === setting.alternateSetting,
  );
  return Object.entries(roles).map(([role, endpoint]) => {
    const {
      packetSize = 0,
      burst = 1,
      maxStreams = 0,
    } = active?.endpoints.find(({ address }) => address === endpoint) ?? {};
    return { role, endpoint, packetSize, burst, streams: maxStreams };
  });
}

function noTransport({ why, remedy, command }: Obstacle, wanted: Protocol | undefined): DriveError {
  if (wanted === 'bot') return new DriveError('unsupported', 'This drive does not offer Bulk-Only.');
  const noFallback = wanted ? '' : ' The drive has no Bulk-Only to fall back on.';
  return new DriveError('unsupported', `UAS cannot be used: ${why}${noFallback}`, {
    ...(remedy && { remedy }),
    ...(command && { command }),
  });
}

function offeredUas(configuration: Configuration, superSpeed: boolean): UasSetting | Obstacle {
  try {
    const setting = findUas(configuration);
    if (setting) return setting;
  } catch (error) {
    if (!(error instanceof DriveError)) throw error;
    return { limitedBy: 'drive', why: `it cannot be set up. ${error.message}`, ...error.problem };
  }
  if (superSpeed) return { limitedBy: 'drive', why: 'the drive does not offer it.' };
  return {
    limitedBy: 'link',
    why: 'the drive does not offer it on this USB 2 link.',
    remedy: 'Some drives offer it only on a USB 3 port and cable.',
  };
}

async function claimUas(
  port: UsbPort,
  setting: UasSetting,
  superSpeed: boolean,
): Promise<Claimed | Obstacle> {
  const needs = 'at SuperSpeed it needs bulk streams,';
  if (superSpeed && !port.supportsStreams) {
    return {
      limitedBy: 'route',
      why: `${needs} which WebUSB does not have.`,
      remedy: 'Use the local server, or connect the drive with a USB 2 cable.',
      command: 'npm start',
    };
  }
  if (superSpeed && setting.maxStreams < MIN_STREAMS) {
    return { limitedBy: 'drive', why: `${needs} and the drive declares too few.`, remedy: USB_2_CABLE };
  }
  const { interfaceNumber, alternateSetting, pipes } = setting;
  const streams = await port
    .claim({
      interfaceNumber,
      alternateSetting,
      streams: superSpeed ? Math.min(setting.maxStreams, MAX_STREAMS) : 0,
      streamEndpoints: superSpeed ? [pipes.status, pipes.dataIn, pipes.dataOut] : [],
    })
    .catch((error: unknown) => {
      if (superSpeed && error instanceof DriveError && error.problem.code === 'unsupported') return 0;
      throw error;
    });
  if (superSpeed && streams < MIN_STREAMS) {
    return { limitedBy: 'route', why: `${needs} which this USB host does not provide.`, remedy: USB_2_CABLE };
  }
  return {
    protocol: 'uas',
    streams,
    setting,
    roles: {
      Command: pipes.command,
      Status: pipes.status,
      'Data-in': pipes.dataIn,
      'Data-out': pipes.dataOut,
    },
    luns: null,
    createTransport: (clock, listener) => new UasInitiator(port, setting, streams, clock, listener),
  };
}

async function claimBot(port: UsbPort, setting: BotSetting, quirks: ReadonlySet<Quirk>): Promise<Claimed> {
  const { interfaceNumber, alternateSetting, pipes } = setting;
  await port.claim({ interfaceNumber, alternateSetting, streams: 0, streamEndpoints: [] });
  const maxLun = quirks.has('singleLun') ? 0 : await getMaxLun(port, setting);
  const options: BotOptions = {
    maxLun,
    ignoreResidue: quirks.has('ignoreResidue'),
    ignoreTag: quirks.has('ignoreTag'),
    sense: quirks.has('shortSense') ? 'short' : quirks.has('longSense') ? 'long' : undefined,
    pauseAfterCbw: quirks.has('pauseAfterCbw'),
    senseAfterFlush: quirks.has('senseAfterFlush'),
  };
  return {
    protocol: 'bot',
    streams: 0,
    setting,
    roles: { 'Bulk-in': pipes.in, 'Bulk-out': pipes.out },
    luns: Array.from({ length: maxLun + 1 }, (_, lun) => lun),
    createTransport: (clock, listener) => new BotInitiator(port, setting, options, clock, listener),
  };
}
