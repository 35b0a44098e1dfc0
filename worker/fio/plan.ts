import { type BenchJob, type BenchPlan, type BenchStep, LIMITS, planWrites, writes } from '../bench/job.ts';
import type { Lun } from '../scsi/lun.ts';
import { DriveError } from '../usb/errors.ts';
import type { Section } from './job-file.ts';
import { type Settings, settingsOf, supportOf } from './options.ts';
import { type FioOption, optionError } from './values.ts';

const DEFAULTS = { rw: 'read', bs: 4096, iodepth: 1 } as const;
const REPEATED_SEED = 0;
const MAX_NAMED = 20;

/** The members of a job that the settings give, with fio's rules for when it ends. */
export function jobFieldsOf(settings: Settings): Partial<BenchJob> {
  const { name, rw, bs, iodepth, runtimeMs, rampMs, offset, numjobs, offsetIncrement, rwmixread } = settings;
  const { norandommap, percentiles, timeBased, numberIos, ioSize, loops = 1 } = settings;
  const bytes = Math.min(ioSize ?? Infinity, (numberIos || Infinity) * (bs ?? DEFAULTS.bs)) * loops;
  const fields = {
    ...{
      name,
      rw,
      bs,
      runtimeMs,
      rampMs,
      offset,
      numjobs,
      offsetIncrement,
      rwmixread,
      norandommap,
      percentiles,
    },
    iodepth: settings.synchronous ? 1 : iodepth,
    size: settings.size ?? settings.fileSize,
    seed: settings.seed ?? (settings.repeatable ? REPEATED_SEED : undefined),
    verify: settings.verify && settings.doVerify !== false,
    // Only io_size makes a job go on beyond the end of its span.
    ...(!timeBased && {
      loops: ioSize ? undefined : loops,
      ioSize: bytes <= Number.MAX_SAFE_INTEGER ? bytes : undefined,
    }),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function jobsOf(section: Section, settings: Settings, lun: Lun): BenchJob[] {
  const timeBased = section.findLast(({ name }) => name === 'time_based');
  if (timeBased && settings.timeBased && !settings.runtimeMs) {
    const runtime = section.findLast(({ name }) => name === 'runtime');
    throw runtime
      ? optionError(runtime, 'must be more than 0 for a time-based job.')
      : optionError(timeBased, 'needs a runtime.');
  }
  return (settings.luns ?? [lun]).map((each) => ({ ...DEFAULTS, ...jobFieldsOf(settings), lun: each }));
}

function namesOf(options: FioOption[], support: ReturnType<typeof supportOf>): string {
  const named = new Map<string, string>();
  for (const { name, line } of options) {
    if (supportOf(name) !== support || named.has(name)) continue;
    named.set(name, line === null || support === 'ignored' ? name : `${name} (line ${line})`);
  }
  const names = [...named.values()];
  return [...names.slice(0, MAX_NAMED), ...(names.length > MAX_NAMED ? ['and more'] : [])].join(', ');
}

/** Says which options do nothing here. One that is not understood might have spared blocks, so it forbids writes. */
export function notesOn(options: FioOption[], plan: BenchPlan): string[] {
  const ignored = namesOf(options, 'ignored');
  const unsupported = namesOf(options, 'unsupported');
  const writing = planWrites(plan);
  if (unsupported && writing) {
    throw new DriveError('usage', `These options are not supported: ${unsupported}.`, {
      remedy: 'A job that writes runs only if all its options are understood. Take them out.',
    });
  }
  const notes: string[] = [];
  if (unsupported) notes.push(`Not supported, so the workload differs from fio's: ${unsupported}.`);
  if (ignored) notes.push(`Ignored, as they change nothing here: ${ignored}.`);
  if (writing && options.some(({ name }) => name === 'filename' || name === 'directory')) {
    notes.push("The writes go to the drive's own blocks, not to a file on it.");
  }
  if (!writing && plan.steps.some(({ jobs }) => jobs.some((job) => job.verify && !writes(job)))) {
    notes.push('Nothing is verified: verify checks only what the same job has written.');
  }
  return notes;
}

/** Jobs run at once, up to the next `stonewall`. `lun` is for those that name none. */
export function planSections(
  sections: Section[],
  title: string,
  lun: Lun,
): { plan: BenchPlan; notes: string[] } {
  const steps: BenchStep[] = [];
  const notes = new Set<string>();
  for (const section of sections) {
    const settings = settingsOf(section);
    const jobs = jobsOf(section, settings, lun);
    if (settings.synchronous && (settings.iodepth ?? 1) > 1) {
      notes.add('As in fio, a synchronous ioengine keeps the depth at 1. Use ioengine=libaio for more.');
    }
    if (settings.name?.includes('\uFFFD')) {
      notes.add("A job's name has letters that cannot be shown. Save the file as UTF-8.");
    }
    const step = settings.stonewall ? undefined : steps.at(-1);
    const groupReporting = Boolean(step?.groupReporting || settings.groupReporting);
    if (step) Object.assign(step, { jobs: [...step.jobs, ...jobs], groupReporting });
    else steps.push({ label: '', jobs, groupReporting });
  }
  if (steps.length > LIMITS.steps)
    throw new DriveError('usage', `A run has at most ${LIMITS.steps} steps, not ${steps.length}.`);
  for (const step of steps) {
    const names = [...new Set(step.jobs.map(({ name, rw }) => name || rw))];
    step.label = names.length > 2 ? `${names[0]} and ${names.length - 1} more` : names.join(' and ');
  }
  const plan: BenchPlan = { kind: 'job-file', title: title.slice(0, LIMITS.nameLength), steps };
  return { plan, notes: [...notesOn(sections.flat(), plan), ...notes] };
}
