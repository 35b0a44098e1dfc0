import * as v from 'valibot';
import { inspectFurther } from '../inspect/inspect.ts';
import type { Report } from '../report.ts';
import { inspectDrive, latestReport, probeContext, reviseReport, unitOf } from './inspected.ts';
import { lun, method, nothing } from './method.ts';

export const INSPECT_METHODS = {
  /** Resolves with what it has so far when it is stopped or the drive is lost. */
  inspect: method(nothing, (drive): Promise<Report> => drive.run((signal) => inspectDrive(drive, signal))),

  /** Adds what may hang a bridge: the supported commands and functions, and every page that was skipped. */
  inspectFurther: method(v.strictObject({ lun }), (drive, request): Promise<Report> =>
    drive.run(async (signal) => {
      const report = await latestReport(drive, signal);
      if (report.incomplete) return report;
      const further = await inspectFurther(probeContext(drive, signal), report, unitOf(report, request.lun));
      return reviseReport(drive, report, further, signal);
    }),
  ),
};
