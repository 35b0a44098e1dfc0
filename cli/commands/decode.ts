import { FAMILIES, KIND_NAMES } from '../../worker/decode/catalogue.ts';
import { decodeInput, type DecodeResult, healthIn } from '../../worker/decode/decode.ts';
import { MAX_DECODED_BYTES, MAX_INPUT_BYTES } from '../../worker/decode/input/refusal.ts';
import { decodeCapture, MAX_CAPTURE_BYTES } from '../../worker/capture/kind.ts';
import { decodedHealthBlocks } from '../../worker/report/health-blocks.ts';
import { blockLines, structureLines } from '../../worker/report/lines.ts';
import { indent, table } from '../../worker/wire/columns.ts';
import { formatSize } from '../../worker/wire/units.ts';
import { readInput } from '../files.ts';
import { parseArguments, parseChoice } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';

const KINDS = ['auto', ...KIND_NAMES, 'pcap'] as const;

const KIND_ROWS = [
  ['auto', 'Whatever the input looks like, where that is certain'],
  ...Object.values(FAMILIES).flatMap((kinds) => Object.entries(kinds)),
  ['pcap', `A usbmon or USBPcap capture, of up to ${formatSize(MAX_CAPTURE_BYTES)}`],
];

function describe(result: DecodeResult): string[] {
  const health = healthIn(result);
  const readings = health ? blockLines(decodedHealthBlocks(health)) : [];
  return [
    result.summary,
    ...result.notes,
    ...(readings.length > 0 ? ['', ...readings] : []),
    ...result.structures.flatMap((structure) => ['', ...structureLines(structure)]),
  ];
}

export const decode: Subcommand = {
  synopsis: 'KIND FILE [--json]',
  summary: 'Decode saved bytes, without a drive',
  options: [['--json', 'Print every field with its position, and the bytes']],
  details: [
    'KIND is one of:',
    ...indent(table(KIND_ROWS)),
    '',
    'FILE, or - for standard input, is binary, hex as sg3_utils writes it, the output of xxd or hexdump -C, ' +
      `a list with 0x or commas, or a kernel log. It may have ${formatSize(MAX_INPUT_BYTES)}, and hold ${formatSize(MAX_DECODED_BYTES)} of data. ` +
      'Truncated data is shown as far as it goes, and the exit status is then 1.',
  ],
  examples: ['decode vpd /sys/block/sdb/device/vpd_pg83', 'decode kernel-log dmesg.txt'],

  async run(args, context) {
    const { terminal } = context;
    // Whoever gives only a file lacks the kind, and is told so.
    const [only = '-'] = args.length === 1 ? args : [];
    if (!only.startsWith('-')) parseChoice('KIND', only, KINDS);
    const given = parseArguments(args, ['kind', 'file'], { json: { type: 'boolean' } });
    const kind = parseChoice('KIND', given.kind, KINDS);
    if (kind === 'pcap') {
      const { json, lines } = decodeCapture(await readInput(given.file, MAX_CAPTURE_BYTES, context));
      if (given.json) terminal.printJson(json);
      else terminal.print(lines);
      return Exit.done;
    }
    const result = await decodeInput(kind, await readInput(given.file, MAX_INPUT_BYTES, context));
    if (given.json) terminal.printJson(result);
    else terminal.print(describe(result));
    if (!result.truncated) return Exit.done;
    terminal.note('uascope: The input is truncated: it ends before its data does.');
    return Exit.failed;
  },
};
