import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { permissionProblem } from './permission.ts';
import { LinuxSource } from './source.ts';
import { readDrive } from './sysfs.ts';
import { FakeSystem, KEYBOARD, storage } from './testing/fake-system.ts';

/** The library is empty, so any call into libusb would throw. */
function setUp(usb?) {
  const system = new FakeSystem();
  system.addUsb('2-1', usb);
  system.addBlock('2-1', 'sda', { dev: '8:0' });
  system.addBlock('2-1', 'sda/sda1', { dev: '8:1', partition: '1' });
  const source = new LinuxSource(system.root, async () => ({}));
  return { system, source, first: async () => (await source.list())[0] };
}

const mount = (number, point, source) => `36 25 ${number} / ${point} rw shared:1 - ext4 ${source} rw\n`;

describe('listing', () => {
  test('describes a drive without calling libusb', async () => {
    expect(await setUp().source.list()).toEqual([
      {
        id: '2-1',
        route: 'libusb',
        name: 'Acme Disk',
        vendorId: 0x1234,
        productId: 0xabcd,
        serial: 'S1',
        speed: 'high',
        protocols: expect.arrayContaining(['uas', 'bot']),
        driver: 'uas',
        blockDevices: ['/dev/sda'],
      },
    ]);
  });

  test('leaves out other devices and broken ones, and sorts by port', async () => {
    const { system, source } = setUp();
    system.addUsb('2-10');
    system.addUsb('2-2');
    system.addUsb('2-3', { configurations: KEYBOARD });
    system.addUsb('2-4', { configurations: '09 02 0000 01 01 00 80 32 00' });
    expect((await source.list()).map(({ id }) => id)).toEqual(['2-1', '2-2', '2-10']);
  });

  test('reads the active configuration', async () => {
    const configurations = KEYBOARD + storage('02');
    expect(await setUp({ configurations }).first()).toBeUndefined();
    expect(await setUp({ configurations, attributes: { bConfigurationValue: '2' } }).first()).toBeDefined();
  });

  test.each([
    [{ product: 'Acme Disk' }, 'Acme Disk'],
    [{ product: '\x1b[2J' }, 'Acme \uFFFD[2J'],
    [{ manufacturer: '', product: '' }, 'USB drive 1234:abcd'],
  ])('names %j', async (attributes, name) => {
    expect((await setUp({ attributes }).first()).name).toBe(name);
  });

  test.each(['2-9', '../devices/2-1'])('does not find %s', async (id) => {
    await expect(setUp().source.open(id)).rejects.toMatchObject({ problem: { code: 'not-found' } });
  });

  test('reports a drive that is plugged in', async () => {
    const { system, source } = setUp();
    const changed = vi.fn();
    onTestFinished(source.watch(changed));
    system.addUsb('2-2');
    await vi.waitUntil(() => changed.mock.calls.length > 0, 30_000);
    expect(await source.list()).toHaveLength(2);
  });
});

describe('a drive in use', () => {
  const holder = (name, attributes) => (system) => {
    system.addBlock(null, name, { dev: '253:0', ...attributes });
    system.write(`sys/class/block/sda1/holders/${name}`, '');
  };
  const mounted =
    (...fields) =>
    (system) =>
      system.write('proc/self/mountinfo', mount(...fields));

  test.each([
    ['a mounted disk', mounted('8:0', '/mnt', '/dev/sda'), 'sudo umount /mnt'],
    ['a partition mounted under another name', mounted('8:1', '/mnt', '/dev/root'), 'sudo umount /mnt'],
    ['btrfs', mounted('0:45', '/mnt', '/dev/sda1'), 'sudo umount /mnt'],
    ['an awkward label', mounted('8:1', "/media/Al's\\040$HOME", 'x'), `sudo umount '/media/Al'\\''s $HOME'`],
    [
      'swap',
      (system) => system.write('proc/swaps', 'Filename\n/dev/sda1   partition\t1'),
      'sudo swapoff /dev/sda1',
    ],
    ['RAID', holder('md0', {}), 'sudo mdadm --stop /dev/md0'],
    [
      'LVM',
      holder('dm-0', { 'dm/name': 'vg-lv', 'dm/uuid': 'LVM-x' }),
      'sudo lvchange -an /dev/mapper/vg-lv',
    ],
    ['another mapping', holder('dm-0', { 'dm/name': 'map' }), 'sudo dmsetup remove map'],
    [
      'a mount on a loop device',
      (system) => {
        system.addBlock(null, 'loop0', { dev: '7:0', 'loop/backing_file': '/dev/sda1' });
        system.addBlock(null, 'loop0/loop0p1', { dev: '259:0', partition: '1' });
        system.addBlock(null, 'loop1', { dev: '7:1', 'loop/backing_file': '/srv/image' });
        mounted('259:0', '/mnt', '/dev/loop0p1')(system);
      },
      'sudo umount /mnt\nsudo losetup --detach /dev/loop0',
    ],
    [
      'a mount on dm-crypt',
      (system) => {
        holder('dm-0', { 'dm/name': 'vault', 'dm/uuid': 'CRYPT-LUKS2-x' })(system);
        mounted('253:0', '/vault', '/dev/mapper/vault')(system);
      },
      'sudo umount /vault\nsudo cryptsetup close vault',
    ],
  ])('is refused for %s', async (_, arrange, command) => {
    const { system, source, first } = setUp();
    arrange(system);
    const problem = { code: 'in-use', command };
    expect((await first()).blocked).toMatchObject(problem);
    await expect(source.open('2-1')).rejects.toMatchObject({ problem });
  });

  test('does not block a drive with a similar name', async () => {
    const { system, source } = setUp();
    system.addUsb('2-11');
    system.addBlock('2-11', 'sdaa', { dev: '8:16' });
    system.write('proc/self/mountinfo', mount('8:16', '/mnt', '/dev/sdaa'));
    expect((await source.list()).map(({ blocked }) => blocked?.message)).toEqual([
      undefined,
      'The drive is in use: /dev/sdaa is mounted on /mnt.',
    ]);
  });

  test('is refused when another program has claimed it', async () => {
    await expect(setUp({ driver: 'usbfs' }).source.open('2-1')).rejects.toMatchObject({
      problem: { code: 'in-use', command: 'sudo fuser -v /dev/bus/usb/002/002' },
    });
  });
});

describe('access', () => {
  test('a missing device node is explained', async () => {
    const { system, first } = setUp();
    rmSync(join(system.root, 'dev/bus/usb/002/002'));
    expect((await first()).blocked.code).toBe('unavailable');
  });

  test('the udev rule names this model only', async () => {
    const { system } = setUp({ attributes: { idVendor: '0bc2' } });
    expect(permissionProblem(await readDrive(system.root, '2-1')).command).toContain(
      `echo 'SUBSYSTEM=="usb", ATTR{idVendor}=="0bc2", ATTR{idProduct}=="abcd", TAG+="uaccess"' | sudo tee`,
    );
  });

  test.runIf(process.platform === 'linux')('without libusb, listing says what to install', async () => {
    vi.doMock('koffi', () => ({
      default: {
        load: () => {
          throw new Error('no such file');
        },
      },
    }));
    await expect(new LinuxSource(new FakeSystem().root).list()).rejects.toMatchObject({
      problem: { code: 'unavailable', command: 'sudo apt-get install libusb-1.0-0' },
    });
  });
});
