import { findUas, type UasSetting } from '../usb/descriptors.ts';
import { DriveError } from '../usb/errors.ts';
import { identify } from '../usb/identify.ts';
import { LINK_SPEEDS, type UsbPort } from '../usb/port.ts';
import type { Protocol, TransportReport, UsbReport } from './report.ts';

/** More tags than this buy nothing, and cost the host controller a ring each. */
const MAX_STREAMS = 256;
/** A command, a task management function, and a spare for one that goes unanswered. */
const MIN_STREAMS = 3;

export interface Claim {
  usb: UsbReport;
  setting: UasSetting;
  streams: number;
}

/** Reads the descriptors and takes the UAS interface, or says why that cannot work. */
export async function claimUas(port: UsbPort, wanted: Protocol | undefined): Promise<Claim> {
  if (wanted === 'bot') throw new DriveError('unsupported', 'uascope does not speak Bulk-Only.');
  const { configuration, ...identity } = await identify(port);
  const setting = findUas(configuration);
  const { superSpeed } = LINK_SPEEDS[port.speed];
  if (!setting) {
    throw new DriveError(
      'unsupported',
      'This drive offers no UAS on this link, and uascope does not speak Bulk-Only.',
      {
        remedy: superSpeed
          ? 'Pick a drive that lists UAS.'
          : 'Some bridges offer UAS only on a USB 3 port and cable.',
      },
    );
  }
  if (superSpeed && !port.supportsStreams) {
    throw new DriveError(
      'unsupported',
      'UAS at SuperSpeed needs bulk streams, which this route does not have.',
      {
        remedy: 'Connect the drive with a USB 2 cable, or use the local server on Linux.',
        command: 'npm start',
      },
    );
  }
  if (superSpeed && setting.maxStreams < MIN_STREAMS) {
    throw new DriveError('unsupported', 'The drive declares too few streams for UAS at SuperSpeed.', {
      remedy: 'Connect it with a USB 2 cable.',
    });
  }
  const { interfaceNumber, alternateSetting, pipes } = setting;
  const streams = await port.claim({
    interfaceNumber,
    alternateSetting,
    streams: superSpeed ? Math.min(setting.maxStreams, MAX_STREAMS) : 0,
    streamEndpoints: superSpeed ? [pipes.status, pipes.dataIn, pipes.dataOut] : [],
  });
  if (superSpeed && streams < MIN_STREAMS) {
    throw new DriveError('unsupported', 'The USB host granted too few streams for UAS.', {
      remedy: 'Connect the drive with a USB 2 cable.',
    });
  }
  return { usb: { ...identity, speed: port.speed }, setting, streams };
}

export function describeTransport({ setting: { pipes }, streams }: Claim, depth: number): TransportReport {
  return {
    protocol: 'uas',
    streams,
    depth,
    limitedBy: null,
    reason: streams
      ? `UAS is active, with ${streams} streams.`
      : 'UAS is active, with READ READY and WRITE READY in place of streams.',
    pipes: [
      { role: 'Command', endpoint: pipes.command },
      { role: 'Status', endpoint: pipes.status },
      { role: 'Data-in', endpoint: pipes.dataIn },
      { role: 'Data-out', endpoint: pipes.dataOut },
    ],
    quirks: [],
  };
}
