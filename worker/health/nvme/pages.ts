import { type Bytes, NO_BYTES, sameBytes, toHex } from '../../wire/bytes.ts';
import { big, bits, type Field, flag, raw, text, uint, uintLe } from '../../wire/fields.ts';
import {
  type Decoded,
  decoded,
  group,
  type Layout,
  layout,
  ownLength,
  type Values,
} from '../../wire/layout.ts';
import { formatBytes } from '../../wire/units.ts';

const IDENTIFY_SIZE = 4096;
const MOST_FORMATS = 64;
const FIRST_FORMAT = 128;

/** The log counts data in thousands of 512-byte units. */
export const DATA_UNIT_BYTES = 512_000;

/** 0 stands for not reported. */
export const celsiusOf = (kelvin: number) => (kelvin === 0 ? null : kelvin - 273);

export const versionOf = (version: number) =>
  version ? `NVMe ${version >>> 16}.${(version >> 8) & 0xff}` : undefined;

const counter = (name: string, offset: number, length = 16) =>
  big(name, offset, length, { littleEndian: true });
const dataUnits = (name: string, offset: number) => ({
  ...counter(name, offset),
  explain: (units: bigint) => formatBytes(units * BigInt(DATA_UNIT_BYTES)),
});
const kelvin = (name: string, offset: number) =>
  uintLe(name, offset, 2, { meaning: (value) => (value ? `${celsiusOf(value)} °C` : 'not reported') });

export const NvmeController = layout(IDENTIFY_SIZE, {
  vendorId: uintLe('PCI VENDOR ID', 0, 2, { hex: true }),
  subsystemVendorId: uintLe('PCI SUBSYSTEM VENDOR ID', 2, 2, { hex: true }),
  serial: text('SERIAL NUMBER', 4, 20),
  model: text('MODEL NUMBER', 24, 40),
  firmware: text('FIRMWARE REVISION', 64, 8),
  oui: uintLe('IEEE OUI', 73, 3, { hex: true }),
  version: uintLe('VERSION', 80, 4, { hex: true, meaning: versionOf }),
  selfTest: flag('DEVICE SELF-TEST SUPPORTED', 256, 4),
  warningKelvin: kelvin('WARNING COMPOSITE TEMPERATURE', 266),
  criticalKelvin: kelvin('CRITICAL COMPOSITE TEMPERATURE', 268),
  totalBytes: counter('TOTAL NVM CAPACITY', 280),
  namespaces: uintLe('NUMBER OF NAMESPACES', 516, 4),
  deallocate: flag('DATASET MANAGEMENT SUPPORTED', 520, 2, 'blocks can be deallocated (TRIM)'),
  writeCache: flag('VOLATILE WRITE CACHE', 525, 0),
});

export const NvmeNamespace = layout(IDENTIFY_SIZE, {
  blocks: counter('NAMESPACE SIZE', 0, 8),
  capacity: counter('NAMESPACE CAPACITY', 8, 8),
  used: counter('NAMESPACE UTILIZATION', 16, 8),
  lastFormat: uint('NUMBER OF LBA FORMATS', 25, 1, { meaning: (last) => `${last + 1} in all` }),
  formatHigh: bits('FORMAT IN USE, HIGH BITS', 26, 6, 5),
  formatLow: bits('FORMAT IN USE', 26, 3, 0),
  nguid: raw('NGUID', 104, 16),
  eui64: raw('EUI64', 120, 8),
});

const LbaFormat = layout(4, {
  metadataBytes: uintLe('METADATA SIZE', 0, 2),
  exponent: uint('LBA DATA SIZE', 2, 1, { meaning: (exponent) => `2^${exponent} bytes` }),
  performance: bits('RELATIVE PERFORMANCE', 3, 1, 0, { meaning: ['best', 'better', 'good', 'degraded'] }),
});

const NvmeHealthLog = layout(512, {
  spareLow: flag('SPARE BELOW THRESHOLD', 0, 0),
  temperatureAlarm: flag('TEMPERATURE PAST A THRESHOLD', 0, 1),
  degraded: flag('RELIABILITY DEGRADED', 0, 2),
  readOnly: flag('MEDIA READ-ONLY', 0, 3),
  backupFailed: flag('VOLATILE MEMORY BACKUP FAILED', 0, 4),
  memoryReadOnly: flag('PERSISTENT MEMORY READ-ONLY', 0, 5),
  kelvin: kelvin('COMPOSITE TEMPERATURE', 1),
  percentSpare: uint('AVAILABLE SPARE', 3),
  spareThreshold: uint('AVAILABLE SPARE THRESHOLD', 4),
  percentUsed: uint('PERCENTAGE USED', 5),
  unitsRead: dataUnits('DATA UNITS READ', 32),
  unitsWritten: dataUnits('DATA UNITS WRITTEN', 48),
  reads: counter('HOST READ COMMANDS', 64),
  writes: counter('HOST WRITE COMMANDS', 80),
  busyMinutes: counter('CONTROLLER BUSY MINUTES', 96),
  powerCycles: counter('POWER CYCLES', 112),
  powerOnHours: counter('POWER ON HOURS', 128),
  unsafeShutdowns: counter('UNSAFE SHUTDOWNS', 144),
  mediaErrors: counter('MEDIA AND DATA INTEGRITY ERRORS', 160),
  errorLogEntries: counter('ERROR LOG ENTRIES', 176),
  warningMinutes: uintLe('MINUTES ABOVE THE WARNING TEMPERATURE', 192, 4),
  criticalMinutes: uintLe('MINUTES ABOVE THE CRITICAL TEMPERATURE', 196, 4),
  sensor1: kelvin('TEMPERATURE SENSOR 1', 200),
  sensor2: kelvin('TEMPERATURE SENSOR 2', 202),
});

export type Controller = Values<typeof NvmeController.fields>;
export type HealthLog = Values<typeof NvmeHealthLog.fields>;

/** `values` is null when the bytes cannot be that page; `decoded.problems` then says why. */
export interface NvmePage<T> {
  values: T | null;
  decoded: Decoded;
}

/** NVMe pages have no checksum, and two of the tunnels no status, so `fault` looks at the content. */
function decodePage<F extends Record<string, Field<unknown>>>(
  title: string,
  table: Layout<F>,
  data: Bytes,
  fault: (values: Values<F>, bytes: Bytes) => string | false,
): NvmePage<Values<F>> {
  const { bytes, problems } = ownLength(data, table.size);
  const values = table.decode(bytes);
  const problem = problems[0] ?? fault(values, bytes);
  return {
    values: problem ? null : values,
    decoded: decoded(title, bytes, table.annotate(bytes), problem ? [problem] : []),
  };
}

export function decodeNvmeController(data: Bytes): NvmePage<Controller> {
  return decodePage(
    'NVMe Identify Controller',
    NvmeController,
    data,
    ({ model }) => !/^[ -~]+$/.test(model) && 'There is no readable model name.',
  );
}

/** `previous` is the answer before it, which a bridge may send again when the drive gave none. */
export function decodeNvmeHealthLog(data: Bytes, previous: Bytes = NO_BYTES): NvmePage<HealthLog> {
  return decodePage(
    'NVMe health log',
    NvmeHealthLog,
    data,
    ({ percentSpare, spareThreshold, kelvin }, bytes) => {
      if (!bytes.some(Boolean)) return 'It is all zeros.';
      if (sameBytes(bytes, previous.subarray(0, bytes.length))) return 'It repeats the previous answer.';
      return (percentSpare > 100 || spareThreshold > 100 || kelvin > 500) && 'Its values are impossible.';
    },
  );
}

export function decodeNvmeNamespace(
  data: Bytes,
): NvmePage<{ blocks: bigint; blockSize: number; wwn: string | null }> {
  const offsetOf = (format: number) => FIRST_FORMAT + format * LbaFormat.size;
  const { formatHigh, formatLow, lastFormat } = NvmeNamespace.decode(data);
  const { exponent } = LbaFormat.decode(data, offsetOf(16 * formatHigh + formatLow));
  const { values, decoded } = decodePage(
    'NVMe Identify Namespace',
    NvmeNamespace,
    data,
    ({ blocks }) => (blocks === 0n || exponent < 9 || exponent > 16) && 'It describes no usable namespace.',
  );
  if (!values) return { values, decoded };
  for (let format = 0; format <= lastFormat && format < MOST_FORMATS; format++) {
    const offset = offsetOf(format);
    decoded.fields.push(
      group(`LBA format ${format}`, offset, LbaFormat.size, LbaFormat.annotate(data, offset)),
    );
  }
  const name = [values.eui64, values.nguid].find((bytes) => bytes.some(Boolean));
  return {
    values: { blocks: values.blocks, blockSize: 2 ** exponent, wwn: name ? toHex(name) : null },
    decoded,
  };
}
