import { expect, it } from 'vitest';
import { Terminal } from './terminal.ts';

/** What both outputs of a terminal of 30 columns, or of a pipe, get. */
function shown(use: (terminal: Terminal) => void, isTTY = true): string[] {
  let text = '';
  const output = { isTTY, columns: 30, write: (more: string) => (text += more) };
  use(new Terminal(output, output));
  return text.trimEnd().split('\n');
}

const ROW = '  Health  Good. The drive passes its own assessment.';

it.each([
  [ROW, ['  Health  Good. The drive', '          passes its own', '          assessment.']],
  ['  Copy what matters off the drive now.', ['  Copy what matters off the', '  drive now.']],
  ['sim:ssd  1209:0001  5 Gb/s  An SSD', ['sim:ssd  1209:0001  5 Gb/s', '    An SSD']],
  ['uascope scan DRIVE --json [--lun N]', ['uascope scan DRIVE --json', '[--lun N]']],
  [`  Name  ${'a'.repeat(40)}`, [`  Name  ${'a'.repeat(40)}`]],
])('wraps %j between words', (line, lines) => {
  expect(shown((terminal) => terminal.print([line]))).toEqual(lines);
});

it('leaves whole what goes to a pipe, JSON, and a command to copy', () => {
  expect(shown((terminal) => terminal.print([ROW]), false)).toEqual([ROW]);
  expect(shown((terminal) => terminal.printJson(ROW))).toEqual([`"${ROW}"`]);
  const command = 'sudo apt-get install libusb-1.0-0 and more';
  const problem = { code: 'unavailable', message: 'No libusb.', command } as const;
  expect(shown((terminal) => terminal.problem(problem))).toEqual(['uascope: No libusb.', `  ${command}`]);
});

it('keeps progress short enough for "^C" to follow on its line, and erases it', () => {
  const [line] = shown((terminal) => {
    terminal.progress('x'.repeat(50));
    terminal.print(['Done.']);
  });
  expect(line).toBe(`\r\x1b[K${'x'.repeat(27)}\r\x1b[KDone.`);
});
