import * as v from 'valibot';
import { sendBurst } from '../../trace/burst.ts';
import type { Trace, TraceBatch } from '../../trace/model.ts';
import { readableUnit } from './inspected.ts';
import { lun, method, whole } from './method.ts';

export const TRACE_METHODS = {
  /** Works during any other activity, as do `trace` and `traceBatch`. Stopping keeps what was recorded. */
  record: method(v.strictObject({ on: v.boolean() }), async ({ tracer, options }, { on }): Promise<void> => {
    tracer.onEnd = (batch) => options.onEvent({ type: 'trace-end', batch });
    if (on) tracer.start();
    else tracer.stop();
  }),

  trace: method(v.undefined(), async ({ tracer }): Promise<Trace> => tracer.trace()),

  /** The reader asks when it is ready for more, so a fast drive cannot flood a slow page or socket. */
  traceBatch: method(
    v.strictObject({ from: whole(0, Number.MAX_SAFE_INTEGER) }),
    async ({ tracer }, { from }): Promise<TraceBatch> => tracer.batch(from),
  ),

  /** Sends a few queued reads, so that there is something to watch. */
  burst: method(v.strictObject({ lun }), (drive, request): Promise<void> =>
    drive.run(async (signal) => {
      const { blocks, blockSize } = await readableUnit(drive, request.lun, signal);
      await sendBurst({ commands: drive.commands, lun: request.lun, blocks, blockSize, signal });
    }),
  ),
};
