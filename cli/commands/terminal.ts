import type { Problem } from '../../worker/usb/errors.ts';
import { indent } from '../../worker/wire/columns.ts';
import { wrap } from './layout.ts';

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

const ERASE_LINE = '\r\x1b[K';
/** Progress comes about four times a second, which is too much for a log. */
const LOGGED_EVERY = 4;

/** Help is wrapped in a pipe too, and on a wide terminal. */
const HELP_WIDTH = 100;
const ECHO_OF_INTERRUPT = '^C';

/** Only a terminal has a width: in a pipe, a line stays one line. */
const widthOf = ({ isTTY, columns }: Output) => (isTTY ? columns || 80 : Infinity);
const fitted = (lines: string[], width: number) =>
  lines.flatMap((line) => line.split('\n')).flatMap((line) => wrap(line, width));

/** Results go to standard output; progress and problems go to standard error. */
export class Terminal {
  /** Whether a result has been printed. */
  printed = false;
  #progressShown = false;
  #progressCount = 0;

  constructor(
    private readonly stdout: Output,
    private readonly stderr: Output,
  ) {}

  print(lines: string[]): void {
    this.printVerbatim(fitted(lines, widthOf(this.stdout)).join('\n'));
  }

  printHelp(lines: string[]): void {
    this.printVerbatim(fitted(lines, Math.min(widthOf(this.stdout), HELP_WIDTH)).join('\n'));
  }

  printJson(document: unknown): void {
    this.printVerbatim(JSON.stringify(document, null, 2));
  }

  /** For what a program reads, or a user copies. */
  printVerbatim(text: string): void {
    this.printed = true;
    this.#write(this.stdout, text);
  }

  note(...lines: string[]): void {
    this.#write(this.stderr, fitted(lines, widthOf(this.stderr)).join('\n'));
  }

  problem({ message, remedy, command }: Problem): void {
    this.note(`uascope: ${message}`, ...(remedy ? [remedy] : []));
    if (command) this.#write(this.stderr, indent(command.split('\n')).join('\n'));
  }

  progress(line: string): void {
    if (this.stderr.isTTY) {
      // A line that wraps could not be erased again.
      this.stderr.write(ERASE_LINE + line.slice(0, widthOf(this.stderr) - ECHO_OF_INTERRUPT.length - 1));
      this.#progressShown = true;
    } else if (this.#progressCount++ % LOGGED_EVERY === 0) this.note(line);
  }

  #write(output: Output, text: string): void {
    if (this.#progressShown) this.stderr.write(ERASE_LINE);
    this.#progressShown = false;
    output.write(`${text}\n`);
  }
}
