import type { Bytes } from '../../wire/bytes.ts';
import type { UnitProfile } from '../profile.ts';
import { page, putHex, putText } from './page.ts';

export interface NvmeSpec {
  model: string;
  serial: string;
  eui64: string;
  criticalWarning: number;
  celsius: number;
  percentSpare: number;
  percentUsed: number;
  hours: number;
  mediaErrors: number;
}

const kelvin = (celsius: number) => celsius + 273;

function controller({ model, serial }: NvmeSpec): Bytes {
  const bytes = page(4096, [
    [73, 3, 0x025349],
    [80, 4, 0x0001_0400],
    [266, 2, kelvin(75)],
    [268, 2, kelvin(85)],
    [516, 4, 1],
    [520, 2, 0x0004], // Dataset Management
  ]);
  putText(bytes, 4, 20, serial);
  putText(bytes, 24, 40, model);
  putText(bytes, 64, 8, 'FG2.0');
  bytes.set(new TextEncoder().encode(`nqn.2014-08.example.figment:${serial}`), 768);
  return bytes;
}

function namespace({ eui64 }: NvmeSpec, { blocks, blockSize }: UnitProfile): Bytes {
  const bytes = page(4096, [
    [0, 6, Number(blocks)],
    [8, 6, Number(blocks)],
    [16, 6, Number(blocks)],
    [130, 1, Math.log2(blockSize)],
  ]);
  putHex(bytes, 120, eui64);
  return bytes;
}

function healthLog(spec: NvmeSpec): Bytes {
  return page(512, [
    [0, 1, spec.criticalWarning],
    [1, 2, kelvin(spec.celsius)],
    [3, 1, spec.percentSpare],
    [4, 1, 10],
    [5, 1, spec.percentUsed],
    [32, 6, 9001 * spec.hours],
    [48, 6, 11_719_003 * spec.percentUsed],
    [112, 6, 412],
    [128, 6, spec.hours],
    [144, 6, 37],
    [160, 6, spec.mediaErrors],
  ]);
}

export function nvmeAnswers(
  spec: NvmeSpec,
  unit: UnitProfile,
): Record<'controller' | 'namespace' | 'healthLog', Bytes> {
  return { controller: controller(spec), namespace: namespace(spec, unit), healthLog: healthLog(spec) };
}
