import {
  BULK,
  CompanionDescriptor,
  ConfigurationDescriptor,
  DescriptorType,
  DeviceDescriptor,
  EndpointDescriptor,
  InterfaceDescriptor,
  MASS_STORAGE,
  PipeId,
  PipeUsageDescriptor,
  SCSI_SUBCLASS,
  UAS_PROTOCOL,
} from '../../usb/descriptor-tables.ts';
import { LINK_SPEEDS } from '../../usb/port.ts';
import { type Bytes, hexCode } from '../../wire/bytes.ts';
import { type Field, flag, uint } from '../../wire/fields.ts';
import { fail, notApplicable } from '../verdict.ts';
import type { Check } from './check.ts';
import { type DeclaredEndpoint, isType } from './descriptor-list.ts';

const PIPE_IDS: number[] = Object.values(PipeId);
const IN_PIPES: number[] = [PipeId.status, PipeId.dataIn];
const DIR = flag('DIR', 2, 7);
const ATTRIBUTES = uint('bmAttributes', 3);

const named = ({ address }: DeclaredEndpoint) => `endpoint ${hexCode(address)}`;
const isVendorPipe = (id: number) => id >= 0xe0 && id <= 0xef;

function expectValues(where: string, bytes: Bytes, expected: [Field<number>, number][]): void {
  const wrong = expected
    .filter(([field, value]) => field.read(bytes) !== value)
    .map(([field, value]) => `${field.name} is ${hexCode(field.read(bytes))} instead of ${hexCode(value)}`);
  if (wrong.length > 0) fail(`In ${where}, ${wrong.join(', and ')}.`);
}

export const DESCRIPTOR_CHECKS: Check[] = [
  {
    id: 'four-pipes',
    clause: '4.1',
    requirement: 'There is one Command, one Status, one Data-in and one Data-out pipe.',
    examine({ endpoints }) {
      for (const id of PIPE_IDS) {
        const count = endpoints.filter(({ pipeId }) => pipeId === id).length;
        if (count !== 1)
          fail(`${count} endpoints are named as the ${PipeUsageDescriptor.fields.pipeId.explain(id)} pipe.`);
      }
      return 'Each of the four has an endpoint of its own.';
    },
  },
  {
    id: 'stream-endpoints',
    clause: '4.3',
    requirement: 'At SuperSpeed the Status pipe and both data pipes offer streams.',
    examine({ speed, endpoints }) {
      if (!LINK_SPEEDS[speed].superSpeed) notApplicable('The link is below SuperSpeed.');
      for (const endpoint of endpoints) {
        if (!PIPE_IDS.includes(endpoint.pipeId ?? 0) || endpoint.pipeId === PipeId.command) continue;
        const companion = endpoint.following.find(isType(DescriptorType.companion));
        if (!companion || CompanionDescriptor.decode(companion).maxStreams === 0)
          fail(`There are no streams on ${named(endpoint)}.`);
      }
      return 'Their companion descriptors declare streams.';
    },
  },
  {
    id: 'device-descriptor',
    clause: '5.2.3.1',
    requirement: 'The device descriptor has 18 bytes, and class, subclass and protocol 00h.',
    examine({ device }) {
      const { length, deviceClass, deviceSubclass, deviceProtocol } = DeviceDescriptor.fields;
      expectValues('the device descriptor', device, [
        [length, DeviceDescriptor.size],
        [deviceClass, 0],
        [deviceSubclass, 0],
        [deviceProtocol, 0],
      ]);
      return 'It is as table 2 has it.';
    },
  },
  {
    id: 'configuration-descriptor',
    clause: '5.2.3.2',
    requirement: 'The configuration descriptor has 9 bytes.',
    examine({ configuration }) {
      const { fields, size } = ConfigurationDescriptor;
      expectValues('the configuration descriptor', configuration, [[fields.length, size]]);
      return 'It is as table 3 has it.';
    },
  },
  {
    id: 'interface-descriptor',
    clause: '5.2.3.3',
    requirement: 'The interface descriptor has 9 bytes, class 08h, subclass 06h and protocol 62h.',
    examine(descriptors) {
      const { length, interfaceClass, subclass, protocol } = InterfaceDescriptor.fields;
      expectValues('the interface descriptor', descriptors.interface, [
        [length, InterfaceDescriptor.size],
        [interfaceClass, MASS_STORAGE],
        [subclass, SCSI_SUBCLASS],
        [protocol, UAS_PROTOCOL],
      ]);
      return 'It is as table 4 has it.';
    },
  },
  {
    id: 'endpoint-descriptors',
    clause: '5.2.3.4',
    requirement: "Each endpoint descriptor has 7 bytes, attributes 02h and its pipe's direction.",
    examine({ endpoints }) {
      for (const endpoint of endpoints) {
        const { bytes, pipeId = 0 } = endpoint;
        if (isVendorPipe(pipeId)) continue;
        expectValues(`the descriptor of ${named(endpoint)}`, bytes, [
          [EndpointDescriptor.fields.length, EndpointDescriptor.size],
          [ATTRIBUTES, BULK],
        ]);
        if (PIPE_IDS.includes(pipeId) && DIR.read(bytes) !== IN_PIPES.includes(pipeId))
          fail(`The direction of ${named(endpoint)} is not that of its pipe.`);
      }
      return 'They are as tables 5 and 6 have them.';
    },
  },
  {
    id: 'packet-size',
    clause: '5.2.3.4',
    requirement: 'Packets have 512 bytes at high speed and 1024 at SuperSpeed.',
    examine({ speed, endpoints }) {
      if (speed === 'full') notApplicable('The standard gives no packet size for full speed.');
      const expected = LINK_SPEEDS[speed].superSpeed ? 1024 : 512;
      for (const endpoint of endpoints.filter(({ pipeId = 0 }) => !isVendorPipe(pipeId))) {
        const { packetSize } = EndpointDescriptor.decode(endpoint.bytes);
        if (packetSize !== expected) fail(`The packets of ${named(endpoint)} have ${packetSize} bytes.`);
      }
      return `Every pipe declares ${expected}.`;
    },
  },
  {
    id: 'pipe-usage',
    clause: '5.2.3.5',
    requirement: 'A Pipe Usage descriptor of 4 bytes comes first after each endpoint descriptor.',
    examine({ endpoints }) {
      for (const endpoint of endpoints) {
        // USB 3 puts its companion first, and every driver expects it there.
        const usage = endpoint.following.find((descriptor) => !isType(DescriptorType.companion)(descriptor));
        if (!usage || !isType(DescriptorType.pipeUsage)(usage))
          fail(`None comes first after ${named(endpoint)}.`);
        const { fields, size } = PipeUsageDescriptor;
        expectValues(`that of ${named(endpoint)}`, usage, [[fields.length, size]]);
        const id = fields.pipeId.read(usage);
        if (!PIPE_IDS.includes(id) && !isVendorPipe(id))
          fail(`That of ${named(endpoint)} has the reserved pipe ID ${hexCode(id)}.`);
      }
      return 'They are as table 7 has them.';
    },
  },
];
