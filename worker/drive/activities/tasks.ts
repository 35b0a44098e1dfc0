import * as v from 'valibot';
import { TASK_FUNCTIONS, type TaskFunction } from '../../scsi/task-management.ts';
import { DriveError } from '../../usb/errors.ts';
import type { HeldCommand } from '../held-command.ts';
import { readableUnit } from './inspected.ts';
import { manage, type ManageResult } from './manage.ts';
import { lun, method, whole } from './method.ts';

export const TASK_METHODS = {
  /** Works during any other activity. */
  manage: method(
    v.strictObject({
      function: v.picklist(Object.keys(TASK_FUNCTIONS) as TaskFunction[]),
      lun,
      tag: v.optional(whole(0, 0xffff)),
    }),
    (drive, request): Promise<ManageResult> => manage(drive.transport, drive.options.clock, request),
  ),

  /** Sends `count` reads and holds them until `stop`, an abort, the next activity or HOLD_LIMIT_MS. */
  hold: method(v.strictObject({ lun, count: whole(1, 256) }), (drive, request): Promise<HeldCommand[]> =>
    drive.run(async (signal) => {
      if (drive.claim.transport.protocol === 'bot') {
        throw new DriveError(
          'unsupported',
          'Bulk-Only has no task management, so there is no use in holding commands.',
        );
      }
      const { blocks, blockSize } = await readableUnit(drive, request.lun, signal);
      return drive.held.hold(request.lun, request.count, blocks, blockSize);
    }),
  ),
};
