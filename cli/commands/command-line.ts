import { version } from '../../package.json';
import { toProblem } from '../../worker/usb/errors.ts';
import { parseChoice, usageError } from './arguments.ts';
import { bench } from './bench.ts';
import { capacity } from './capacity.ts';
import { conform } from './conform.ts';
import { decode } from './decode.ts';
import { helpFor, overview } from './help.ts';
import { inspect } from './inspect.ts';
import { list } from './list.ts';
import { raw } from './raw.ts';
import { release } from './release.ts';
import { report } from './report.ts';
import { scan } from './scan.ts';
import { selfTest } from './self-test.ts';
import { serve } from './serve.ts';
import { type Context, Exit, type ExitCode, type Host } from './subcommand.ts';
import { type Output, Terminal } from './terminal.ts';
import { tmf } from './tmf.ts';

const COMMANDS = {
  serve,
  list,
  inspect,
  report,
  'self-test': selfTest,
  bench,
  scan,
  capacity,
  tmf,
  raw,
  conform,
  decode,
  release,
};
type Name = keyof typeof COMMANDS;
const NAMES = Object.keys(COMMANDS) as Name[];

async function run(argv: string[], context: Context): Promise<ExitCode> {
  const [first, ...rest] = argv;
  if (first === 'help') return run([...rest, '--help'], context);
  const name = first === undefined || first.startsWith('-') ? null : parseChoice('COMMAND', first, NAMES);
  if (argv.includes('--help') || argv.includes('-h'))
    context.terminal.printHelp(name ? helpFor(name, COMMANDS[name]) : overview(COMMANDS));
  else if (argv.includes('--version')) context.terminal.print([`uascope ${version}`]);
  else if (name) return COMMANDS[name].run(rest, context);
  else {
    const late = NAMES.find((candidate) => rest.includes(candidate));
    if (late) throw usageError(`The command comes before its options: uascope ${late} ...`);
    return serve.run(argv, context);
  }
  return Exit.done;
}

/** Runs one command line. Never rejects. */
export async function runCommandLine(
  argv: string[],
  { stdout, stderr, ...host }: Host & { stdout: Output; stderr: Output },
): Promise<ExitCode> {
  const terminal = new Terminal(stdout, stderr);
  try {
    return await run(argv, { ...host, terminal });
  } catch (error) {
    const problem = toProblem(error);
    if (argv.includes('--json') && !terminal.printed) terminal.printJson({ error: problem });
    terminal.problem(problem);
    if (problem.code !== 'usage') return Exit.failed;
    const name = NAMES.find((candidate) => candidate === argv[0]);
    if (!problem.remedy) terminal.note(`See "uascope ${name ? `${name} ` : ''}--help".`);
    return Exit.usage;
  }
}
