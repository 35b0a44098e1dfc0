// Installs what a command needs, and does nothing when it is all there.
// Plain JavaScript without dependencies, because it runs before anything is installed.
//
//   usage: node e2e/setup.js [test|lab]
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const succeeds = (check) => spawnSync('sh', ['-c', `PATH="$PATH:/usr/sbin:/sbin"; ${check}`]).status === 0;

/** Debian packages, each with a shell test that passes when it, or an equivalent, is installed. */
const TEST_PACKAGES = {
  chromium:
    '[ -x "$CHROMIUM" ] || command -v chromium || command -v chromium-browser || command -v google-chrome',
  'libusb-1.0-0': '[ "$(uname)" != Linux ] || ldconfig -p | grep -q libusb-1.0.so.0',
};

/** Other people's programs that the lab compares uascope with, each by a command that its package brings. */
const PEER_PROGRAMS = {
  bsdextrautils: 'hexdump',
  'btrfs-progs': 'mkfs.btrfs',
  'cryptsetup-bin': 'cryptsetup',
  dosfstools: 'mkfs.fat',
  e2fsprogs: 'mkfs.ext4',
  exfatprogs: 'mkfs.exfat',
  'f2fs-tools': 'mkfs.f2fs',
  f3: 'f3probe',
  fdisk: 'sfdisk',
  fio: 'fio',
  'firefox-esr': 'firefox-esr',
  gcc: 'gcc',
  genisoimage: 'genisoimage',
  'libatasmart-bin': 'skdump',
  'ntfs-3g': 'mkntfs',
  sdparm: 'sdparm',
  'sg3-utils': 'sg_luns',
  smartmontools: 'smartctl',
  tshark: 'tshark',
  usbutils: 'lsusb',
  xfsprogs: 'mkfs.xfs',
  xxd: 'xxd',
};

const LAB_PACKAGES = {
  ...TEST_PACKAGES,
  // The guest is given a policy in the folder of Debian's Chromium, so no other browser will do.
  chromium: 'command -v chromium',
  'qemu-system-x86': 'command -v qemu-system-x86_64',
  'qemu-utils': 'command -v qemu-img',
  'busybox-static': '[ -x /bin/busybox ] && ! ldd /bin/busybox',
  cpio: 'command -v cpio',
  kmod: 'command -v depmod',
  'libusb-1.0-0-dev': '[ -f /usr/include/libusb-1.0/libusb.h ]',
  'libc6-dev': '[ -f /usr/include/stdio.h ]',
  ...Object.fromEntries(
    Object.entries(PEER_PROGRAMS).map(([name, program]) => [name, `command -v ${program}`]),
  ),
  python3: '/usr/bin/python3 -c "import ctypes"',
};

function fail(message) {
  console.error(message);
  process.exit(1);
}

function run(command) {
  console.log(`> ${command}`);
  return spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;
}

/** Compares contents, since a checkout changes the lock file's date without changing what it asks for. */
function modulesAreCurrent() {
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(record)) return false;
  const packagesOf = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesOf(record);
  return Object.entries(packagesOf('package-lock.json')).every(([path, wanted]) =>
    path in installed ? installed[path].version === wanted.version : path === '' || wanted.optional,
  );
}

/** The apt-get command of a user who may run it without being asked anything, or null. */
function unattendedApt() {
  if (!succeeds('command -v apt-get')) return null;
  const apt = 'env DEBIAN_FRONTEND=noninteractive apt-get -qq';
  if (process.getuid() === 0) return apt;
  return succeeds('sudo -n true') ? `sudo -n ${apt}` : null;
}

function installPackages(checks) {
  const missing = Object.keys(checks).filter((name) => !succeeds(checks[name]));
  if (missing.length === 0) return;
  const names = missing.join(' ');
  const apt = unattendedApt();
  if (apt) {
    // One unreachable source fails the update, though the others may have all that is needed.
    run(`${apt} update`);
    if (run(`${apt} install -y --no-install-recommends ${names}`)) return;
  }
  fail(
    `These tests need system packages that are missing. On Debian, run:\n\n` +
      `  sudo apt-get update && sudo apt-get install ${names}\n\n` +
      `Elsewhere, install their equivalents. Then run this command again.`,
  );
}

function prepareGuest() {
  const build = 'e2e/lab/machine/boot-files';
  if (run(build)) return;
  // Debian drops old kernels from its mirrors, so stale package lists name one that is gone.
  const apt = unattendedApt();
  if (apt) run(`${apt} update`);
  if (!apt || !run(build)) fail("The lab boots Debian's kernel. Run `sudo apt-get update`, then try again.");
}

/** With an older Node the build fails later, in words that do not name the cause. */
function checkNode() {
  const least = JSON.parse(readFileSync('package.json', 'utf8')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0)
    fail(`uascope needs Node ${least} or later, and this is ${process.versions.node}.`);
}

checkNode();
const purpose = process.argv[2];
if (!modulesAreCurrent() && !run('npm ci --include=dev --ignore-scripts --no-audit --no-fund'))
  fail('`npm ci` failed.');
if (purpose === 'test') installPackages(TEST_PACKAGES);
if (purpose === 'lab') {
  installPackages(LAB_PACKAGES);
  prepareGuest();
}
