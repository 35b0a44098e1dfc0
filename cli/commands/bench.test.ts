import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readRequest } from './bench-request.ts';

const read = (line) => readRequest(line.split(' '), { signal: new AbortController().signal });
const stepsOf = async (line) => (await read(`sim:ssd ${line}`.trim())).planner.plan.steps;

describe("bench's arguments", () => {
  it.each([
    ['', { runtimeMs: 5000 }],
    ['--runtime 2 --ramp_time=0.5 --size=1m', { runtimeMs: 2000, rampMs: 500, size: 2 ** 20 }],
    ['--size=1m', { loops: 1, size: 2 ** 20 }],
    ['--loops=2 --runtime=9', { loops: 2, runtimeMs: 9000 }],
    ['--verify --rw randwrite --json --lun 3', { runtimeMs: 5000, verify: true, rw: 'randwrite', lun: 3 }],
  ])('make one job of %j', async (line, fields) => {
    expect((await stepsOf(line)).map(({ jobs }) => jobs)).toEqual([
      [{ lun: 0, rw: 'read', bs: 4096, iodepth: 1, ...fields }],
    ]);
  });

  it('begin a job at each --name, as in fio', async () => {
    const steps = await stepsOf('--bs=8k --name=a --lun=0,1 --name=b --stonewall --bs=1m');
    expect(steps.map(({ jobs }) => jobs.map(({ name, lun, bs }) => `${name} ${lun} ${bs}`))).toEqual([
      ['a 0 8192', 'a 1 8192'],
      ['b 0 1048576'],
    ]);
  });

  it('override a job file, which may be in UTF-16', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'uascope-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'a.fio'), '\uFEFF[a]\r\nbs=64k\r\nsize=1g\r\n', 'utf16le');
    const [{ jobs }] = await stepsOf(`${join(folder, 'a.fio')} --size=1m`);
    expect(jobs).toMatchObject([{ name: 'a', bs: 65_536, size: 2 ** 20 }]);
  });

  it("say that a job's name is in a code page", async () => {
    const folder = mkdtempSync(join(tmpdir(), 'uascope-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'a.fio'), '[Größe]\n', 'latin1');
    expect((await read(`sim:ssd ${join(folder, 'a.fio')}`)).planner.notes).toEqual([
      expect.stringContaining('UTF-8'),
    ]);
  });

  it.each([
    ['--rate=1m', '--rate is not supported'],
    ['--preset depth --iodepth=4', 'sets --iodepth itself'],
    ['--preset depth --with-writes', 'belong to --preset crystal'],
    ['--preset fast', 'one of crystal, depth'],
    ['jobs.fio --preset depth', 'not both'],
    ['--json --csv', 'not both'],
    ['--bs', '--bs takes'],
    ['no-such.fio', 'no such file'],
  ])('refuse %s', async (line, message) => {
    await expect(read(`sim:ssd ${line}`)).rejects.toThrow(message);
  });
});
