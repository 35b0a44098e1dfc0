import { GptType } from '../../contents/partition-types.ts';
import { SparseMedium } from '../medium.ts';
import type { UnitProfile } from '../profile.ts';
import { gptDisk, mbrDisk, type Piece } from './tables.ts';
import { exFat, ext4, fat32, luks2, ntfs } from './volumes.ts';

const MIB = 2048;
const MbrType = { ntfsOrExFat: 0x07, fat32: 0x0c };

/** What a unit of so many sectors holds. */
type Layout = (sectors: number) => Piece[];

/** From `first` to the last whole MiB that leaves room for a backup GPT. */
const restFrom = (first: number, sectors: number, perMib = MIB) => ({
  first,
  sectors: (Math.floor(sectors / perMib) - 1) * perMib - first,
});

export const LAYOUTS = {
  linuxSystem: (sectors) =>
    gptDisk(sectors, 512, 0x100, [
      {
        type: GptType.efiSystem,
        name: 'EFI',
        first: MIB,
        sectors: 512 * MIB,
        volume: fat32('EFI', 0x5e1f0001, 512 * MIB),
      },
      {
        type: GptType.linux,
        name: 'root',
        first: 513 * MIB,
        sectors: 204_800 * MIB,
        volume: ext4('system', 0x111),
      },
      {
        type: GptType.linux,
        name: 'home',
        ...restFrom(205_313 * MIB, sectors),
        volume: luks2('private', 0x112),
      },
    ]),
  windowsData: (sectors) =>
    gptDisk(sectors, 512, 0x200, [
      { type: GptType.microsoftReserved, name: 'Microsoft reserved partition', first: 34, sectors: 32_734 },
      {
        type: GptType.basicData,
        name: 'Basic data partition',
        ...restFrom(16 * MIB, sectors),
        volume: ntfs('Backup', 0x211),
      },
    ]),
  largeSectors: (sectors) =>
    gptDisk(sectors, 4096, 0x300, [
      {
        type: GptType.linux,
        name: 'archive',
        ...restFrom(256, sectors, 256),
        volume: ext4('archive', 0x311),
      },
    ]),
  camera: (sectors) =>
    mbrDisk(512, 0x5e1f0400, [
      { type: MbrType.ntfsOrExFat, first: MIB, sectors: sectors - MIB, volume: exFat('Photos', 0x5e1f0401) },
    ]),
  /** As Windows XP made them: the partition starts on the second track. */
  legacy: (sectors) =>
    mbrDisk(512, 0x5e1f0500, [
      {
        type: MbrType.fat32,
        first: 63,
        sectors: sectors - 63,
        volume: fat32('STICK', 0x5e1f0501, sectors - 63),
      },
    ]),
} satisfies Record<string, Layout>;

export function writePieces(medium: SparseMedium, pieces: Piece[]): SparseMedium {
  const { blockSize } = medium;
  for (const [offset, bytes] of pieces) {
    const lba = BigInt(Math.floor(offset / blockSize));
    const blocks = new Uint8Array(Math.ceil(((offset % blockSize) + bytes.length) / blockSize) * blockSize);
    medium.read(lba, blocks);
    blocks.set(bytes, offset % blockSize);
    medium.write(lba, blocks);
  }
  return medium;
}

export function holding(layout: Layout, unit: UnitProfile): UnitProfile {
  return {
    ...unit,
    createMedium: (blocks, blockSize) =>
      writePieces(
        unit.createMedium?.(blocks, blockSize) ?? new SparseMedium(blocks, blockSize),
        layout(Number(blocks)),
      ),
  };
}
