import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeInput } from '../decode/decode.ts';
import { DriveError } from '../usb/errors.ts';
import { hexDump } from './hex-dump.ts';
import { reportHtml } from './html.ts';
import { MAX_REPORT_BYTES, openReport } from './open.ts';
import { outlineReport } from './outline.ts';
import { redactReport } from './redact.ts';
import { fileStem } from './saved-report.ts';
import { asFile, ESCAPES, FORMULA, HOSTILE, MARKUP, reportOf } from './testing/reports.ts';
import { bugReportText, reportLines } from './text.ts';

/** Saved by the first release. It must open for as long as format 1 is read: never make it again. */
const STORED = readFileSync(new URL('./testing/format-1.report', import.meta.url), 'utf8');
const stored = () => JSON.parse(STORED);

function changed(path, value) {
  const document = stored();
  const keys = path.split('.');
  const last = keys.pop();
  keys.reduce((inner, key) => inner[key], document)[last] = value;
  return asFile(JSON.stringify(document));
}

describe('a stored report of format 1', () => {
  it('opens with nothing lost', () => {
    expect(openReport(asFile(STORED))).toMatchObject(stored());
  });

  it('gives the whole diagnosis and the results as text', () => {
    const text = reportLines(openReport(asFile(STORED))).join('\n');
    for (const heading of [
      'Findings',
      'Connection',
      'LUN 0: disk',
      'Health of LUN 0',
      'Contents of LUN 0',
      'Benchmark: ',
      'Surface scan of LUN 0',
      'Capacity check of LUN 0',
    ]) {
      expect(text).toContain(`\n${heading}`);
    }
  });

  it('says at the top that a test failed', () => {
    const lines = (file) => reportLines(openReport(file)).slice(0, 3).join();
    expect(lines(asFile(STORED))).not.toContain('failed a test');
    expect(lines(changed('results.capacityChecks.0.verdict', 'fake'))).toContain('LUN 0 failed a test');
    expect(lines(changed('results.scans.0.badBlocks', 1))).toContain('LUN 0 failed a test');
  });

  it('opens from its HTML, and as PowerShell saves it', () => {
    const report = openReport(asFile(STORED));
    expect(openReport(asFile(reportHtml(report)))).toEqual(report);
    const text = JSON.stringify(report, null, 2).replaceAll('\n', '\r\n');
    expect(openReport(Buffer.from(`\uFEFF${text}\r\n`, 'utf16le'))).toEqual(report);
  });

  it('opens from between the fences of Markdown', () => {
    expect(openReport(asFile(`\`\`\`json\n${STORED}\n\`\`\`\n`))).toEqual(openReport(asFile(STORED)));
  });

  it('gives its time in UTC, whatever zone the file has it in', () => {
    expect(openReport(changed('createdAt', '2026-03-01T02:00:00+05:30')).createdAt).toBe(
      '2026-02-28T20:30:00.000Z',
    );
  });

  it('ignores members that a later release adds', () => {
    expect(openReport(changed('usb.novelty', 1))).toEqual(openReport(asFile(STORED)));
  });

  it('has results that are redacted with it', () => {
    const report = openReport(asFile(STORED));
    expect(JSON.stringify(report.results)).toContain(report.usb.serial);
    const { results } = redactReport(report);
    expect(JSON.stringify(results)).not.toContain(report.usb.serial);
    expect(results.scans[0].fingerprint).toBe('');
  });

  it('has raw bytes in its text that decode again', async () => {
    const report = openReport(asFile(STORED));
    const page = report.units[0].pages.find(({ id }) => id === 'vpd-83');
    const section = bugReportText(report)
      .split('\n\n')
      .find((part) => part.includes(`# LUN 0: ${page.title}`));
    expect((await decodeInput('vpd', section)).structures[0].hex).toBe(page.hex);
    const identify = report.units[0].health.pages[0];
    expect((await decodeInput('auto', hexDump(identify.hex).join('\n'))).structures[0].hex).toBe(
      identify.hex,
    );
  });
});

it.each([
  ['the file is empty', () => asFile(' \n')],
  ['it is not text', () => Uint8Array.of(0, 1, 2, 3)],
  ['neither JSON nor', () => asFile('hello')],
  ['no format number', () => asFile({ jobs: [] })],
  ['error of a command', () => asFile({ error: { code: 'usage' } })],
  ['larger than 32 MiB', () => new Uint8Array(MAX_REPORT_BYTES + 1)],
  ['has format 2, and this version of uascope reads format 1', () => changed('format', 2)],
  ['cut short', () => asFile(JSON.stringify(stored(), null, 2).slice(0, 5000))],
  ['cut short', () => asFile(reportHtml(stored()).slice(0, 5000))],
  ['another encoding', () => Buffer.from(STORED, 'latin1').filter((byte) => byte >= 0x20)],
  ['the text form', () => asFile(bugReportText(stored()))],
  ['fault in line 3', () => asFile('{\n  "format": 1\n  "name": ""\n}')],
  ['usb.speed is missing', () => changed('usb.speed', undefined)],
  ['units.0.blocks has a value', () => changed('units.0.blocks', '1e9')],
  ['units.0.pages.0.hex has a value', () => changed('units.0.pages.0.hex', 'abc')],
  ['units.0.pages.0 has fields that do not fit', () => changed('units.0.pages.0.hex', '00')],
  ['lists a LUN twice', () => changed('units.1', stored().units[0])],
  ['nested more than', () => asFile(`{"format":1,"a":${'['.repeat(5000)}${']'.repeat(5000)}}`)],
])('says why a file does not open: %s', (cause, file) => {
  expect(() => openReport(file())).toThrow(cause);
});

it('refuses any changed value, or shows the report in every form', () => {
  const pathsIn = (value, path) =>
    Object.entries(value && typeof value === 'object' ? value : {})
      .slice(0, Array.isArray(value) ? 1 : undefined)
      .flatMap(([key, inner]) => [[...path, key], ...pathsIn(inner, [...path, key])]);
  const paths = pathsIn(stored(), []).map((path) => path.join('.'));
  const values = fc.constantFrom(null, undefined, '', 'constructor', 0, -1, 0.5, 1e300, [], {}, true);
  const property = fc.property(fc.constantFrom(...paths), values, (path, value) => {
    let report;
    try {
      report = openReport(changed(path, value));
    } catch (error) {
      return void expect(error).toBeInstanceOf(DriveError);
    }
    expect(outlineReport(redactReport(report)).sections.length).toBeGreaterThan(0);
    expect(bugReportText(report)).toContain('Connection');
  });
  fc.assert(property, { seed: 251, numRuns: 100 });
});

describe('markup, formulas and terminal escapes stay text', () => {
  const STEERING = /[^\P{Cc}\n]|\p{Cf}/u;
  const tagsOf = (html) => [...new Set(html.match(/<[a-z]+/g))].sort();

  it('from a device', async () => {
    const report = await reportOf(HOSTILE);
    const html = reportHtml(report);
    expect(html).toContain('&#60;b&#62;&#38;amp;');
    expect(tagsOf(html).filter((tag) => /^<(b|img)$/.test(tag))).toEqual([]);
    expect(html.match(/<\/script>/g)).toHaveLength(1);

    const text = bugReportText(report);
    expect(text).toContain(FORMULA);
    expect(text).toMatch(/^````text\n[^]*\n````$/);
    for (const output of [text, html, JSON.stringify(report)]) expect(output).not.toMatch(STEERING);
    expect(fileStem(report)).toMatch(/^[\w-]+$/);
  });

  it('from a file, in whichever member', () => {
    const attack = `${MARKUP}${ESCAPES}\n\u009b`;
    const prose = /^(name|title|summary|reason|evidence|advice|value|meaning|vendor|product|model|typeName)$/;
    const file = JSON.stringify(stored(), (key, value) =>
      prose.test(key) && typeof value === 'string' ? attack : value,
    );
    const report = openReport(asFile(file));
    expect(reportLines(report).join('')).not.toMatch(/\p{Cc}/u);
    expect(reportHtml(report)).not.toContain('<img');
    expect(reportHtml(report)).toContain('&#60;img src=x');
  });
});
