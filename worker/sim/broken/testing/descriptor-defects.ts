import { splitDescriptors } from '../../../conformance/checks/descriptor-list.ts';
import { ConfigurationDescriptor, DescriptorType, PipeId } from '../../../usb/descriptor-tables.ts';
import { concat } from '../../../wire/bytes.ts';

/** `change` alters each descriptor of that type in place, or returns a replacement. */
const onDescriptor = (type, change) => (port) => {
  const control = port.control.bind(port);
  port.control = async (request) => {
    const whole = await control({ ...request, length: 0xffff });
    if (![DescriptorType.device, DescriptorType.configuration].includes(request.value >> 8))
      return control(request);
    const parts = splitDescriptors(whole.data).map((part) => (part[1] === type && change(part)) || part);
    const data = concat(...parts);
    if (data[1] === DescriptorType.configuration)
      ConfigurationDescriptor.fields.totalLength.write(data, data.length);
    return { ...whole, data: data.subarray(0, request.length) };
  };
};
const setByte = (offset, value) => (bytes) => void (bytes[offset] = value);
const lengthen = (bytes) => Uint8Array.of(bytes.length + 1, ...bytes.subarray(1), 0);

export const DESCRIPTOR_DEFECTS = [
  {
    check: 'four-pipes',
    fault: 'names two Data-in pipes',
    defect: onDescriptor(
      DescriptorType.pipeUsage,
      (d) => void (d[2] === PipeId.status && (d[2] = PipeId.dataIn)),
    ),
  },
  {
    check: 'stream-endpoints',
    flow: 'streams',
    fault: 'declares no streams',
    defect: onDescriptor(DescriptorType.companion, setByte(3, 0)),
  },
  {
    check: 'device-descriptor',
    fault: 'names its class there',
    defect: onDescriptor(DescriptorType.device, setByte(4, 0x08)),
  },
  {
    check: 'configuration-descriptor',
    fault: 'has a byte too many',
    defect: onDescriptor(DescriptorType.configuration, lengthen),
  },
  {
    check: 'interface-descriptor',
    fault: 'has a vendor class',
    defect: onDescriptor(DescriptorType.interface, (d) => void (d[3] === 1 && (d[5] = 0xff))),
  },
  {
    check: 'endpoint-descriptors',
    fault: 'sets reserved attribute bits',
    defect: onDescriptor(DescriptorType.endpoint, setByte(3, 0x06)),
  },
  {
    check: 'packet-size',
    fault: 'declares packets of 256 bytes',
    defect: onDescriptor(DescriptorType.endpoint, setByte(5, 0x01)),
  },
  {
    check: 'pipe-usage',
    fault: 'has a byte too many',
    defect: onDescriptor(DescriptorType.pipeUsage, lengthen),
  },
  {
    check: 'pipe-usage',
    fault: 'puts another descriptor first',
    defect: onDescriptor(DescriptorType.pipeUsage, (d) => Uint8Array.of(2, 0xff, ...d)),
  },
];
