import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { CHECKS } from '../../worker/conformance/checks/index.ts';
import { VirtualClock } from '../../worker/time/virtual-clock.ts';
import { runCommandLine } from './command-line.ts';

const folder = mkdtempSync(join(tmpdir(), 'uascope-raw-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function uascope(line: string, interruptAt?: string) {
  const clock = new VirtualClock();
  const output = { stdout: '', stderr: '' };
  const interruption = new AbortController();
  const running = runCommandLine(line.split(' '), {
    stdout: { write: (text) => (output.stdout += text) },
    stderr: {
      write(text) {
        output.stderr += text;
        if (interruptAt && text.includes(interruptAt)) interruption.abort();
      },
    },
    signal: interruption.signal,
    clock,
    createUsbSource: () => expect.unreachable('No real drive is wanted.'),
    pageDir: '',
  });
  // Files take real time, which the virtual clock would take for a hang.
  let done = false;
  void running.then(() => (done = true));
  while (!done) await clock.advance(50);
  return { status: await running, ...output };
}

describe('raw', () => {
  it('decodes an answer', async () => {
    const { status, stdout } = await uascope('raw sim:ssd 12 01 83 00 ff 00');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^INQUIRY VPD 83h \(simulated\): GOOD\n {2}LUN 0, tag 1, \d+ bytes in/);
    expect(stdout).toContain('5025349a1b2c3d01');
  });

  it('exits with 1 and shows the sense data of a command that fails', async () => {
    const { status, stdout } = await uascope('raw sim:enclosure test-unit-ready --lun 4');
    expect(status).toBe(1);
    expect(stdout).toMatch(/CHECK CONDITION, NOT READY[^]*SENSE KEY/);
  });

  it('writes a file only when allowed, and saves what it reads', async () => {
    const [source, copy] = [join(folder, 'source'), join(folder, 'copy')];
    writeFileSync(
      source,
      Uint8Array.from({ length: 1024 }, (_, index) => index % 251),
    );
    const line = `raw sim:hdd write-10 lba=7 transfer-length=2 + read-10 lba=7 + read-32 lba=8 --data ${source} --save ${copy}`;
    expect(await uascope(line)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('--allow-write'),
    });
    expect((await uascope(`${line} --allow-write`)).status).toBe(0);
    expect(readFileSync(copy)).toEqual(readFileSync(source));
  });

  it('prints a line for each of a repeated command, or JSON', async () => {
    const line = 'raw --depth 4 sim:hdd read-10 --repeat 6 --attribute ordered --priority 3';
    expect((await uascope(line)).stdout).toMatch(
      /^6 of 6 commands succeeded.*\n( {2}\d {2}READ\(10\).*\n){6}$/,
    );
    const { answers } = JSON.parse((await uascope('raw sim:ssd 12 00 00 00 24 00 --json')).stdout);
    expect(answers).toMatchObject([
      { status: 0, received: 36, decoded: { data: [{ title: 'Standard INQUIRY data' }] } },
    ]);
  });

  it.each([
    ['raw 2-1', 'COMMAND is missing'],
    ['raw 2-1 12 00', '6 to 260 bytes'],
    ['raw 2-1 inquiry +', 'a command on each side'],
    ['raw 2-1 inquiry --priority 16', 'from 0 to 15'],
    ['raw 2-1 inquiry --attribute first', 'head-of-queue'],
    ['raw 2-1 inquiry --data x --data-hex 00', 'not both'],
    ['raw 2-1 inquiry --loud', 'Unknown option'],
    ['conform 2-1 --only naa,nope', 'no check "nope"'],
  ])('refuses "%s" before it opens a drive', async (line, message) => {
    expect(await uascope(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe('conform', () => {
  it('exits with 0 for a sound drive, and says what it left out', async () => {
    const { status, stdout } = await uascope('conform sim:ssd');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Simulated SSD \(simulated\): None of \d+ checks failed[^]*--risky runs them\.\n$/,
    );
  });

  it('exits with 1 and names each failure with its clause', async () => {
    const { status, stdout } = await uascope('conform sim:enclosure --only naa,task-set-full');
    expect(status).toBe(1);
    expect(stdout).toMatch(/pass +4\.3 +task-set-full.*\n +FAIL +4\.6 +naa.*\n +LUN 3 has none\./);
  });

  it('writes a capture for each check that sent something', async () => {
    const traces = join(folder, 'traces');
    await uascope(`conform sim:hdd --only packet-size,reserved-function,status-stream --pcap ${traces}`);
    expect(readdirSync(traces)).toEqual(['reserved-function.pcap']);
    expect(readFileSync(join(traces, 'reserved-function.pcap'), 'hex')).toContain('0400000100000004');
  });

  it('prints the results so far when it is interrupted', async () => {
    const { status, stdout } = await uascope('conform sim:hdd --json', 'Check 5 of');
    expect(status).toBe(1);
    const { incomplete, results } = JSON.parse(stdout);
    expect(incomplete).toBe('The run was stopped.');
    expect(results).toContainEqual(
      expect.objectContaining({ id: 'takes-commands', trace: expect.anything() }),
    );
  });

  it('has every check in its manual', () => {
    const manual = readFileSync('docs/conformance.md', 'utf8');
    const rows = Array.from(
      manual.matchAll(/^\| ([\d.]+) +\| `([a-z-]+)`( \*)?/gm),
      ([, clause, id, star]) => [clause, id, !!star],
    );
    expect(rows).toEqual(CHECKS.map(({ clause, id, hazard }) => [clause, id, !!hazard]));
  });
});
