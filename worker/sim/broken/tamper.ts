import { CommandIu, IuHeader, IuId, TaskManagementIu } from '../../uas/iu.ts';
import type { Bytes } from '../../wire/bytes.ts';
import { TASK_FUNCTIONS, type TaskFunction } from '../../scsi/task-management.ts';
import { Endpoint } from '../descriptors.ts';
import { Exchange } from '../exchange.ts';
import { outgoing } from '../outgoing.ts';
import type { Defect } from '../port.ts';
import type { Target } from '../target.ts';

// Defects stand in for methods of a sound drive, which therefore needs no switches for them.

/** `change` may alter each IU of the host's in place, or return true to keep it from the target. */
export function onArrival(change: (iu: Bytes, target: Target) => unknown): Defect {
  return ({ target }) => {
    const receive = target.receive.bind(target);
    target.receive = (iu) => void (change(iu, target) === true || receive(iu));
  };
}

export function onCommand(
  change: (command: ReturnType<typeof CommandIu.decode>, iu: Bytes, target: Target) => unknown,
): Defect {
  return onArrival((iu, target) => iu[0] === IuId.command && change(CommandIu.decode(iu), iu, target));
}

/** Answers the function with what `answer` returns, without carrying it out; undefined leaves it to the target. */
export function onFunction(
  name: TaskFunction | null,
  answer: (request: ReturnType<typeof TaskManagementIu.decode>, target: Target) => number | undefined,
): Defect {
  return onArrival((iu, target) => {
    const request = TaskManagementIu.decode(iu);
    const meant =
      request.iuId === IuId.taskManagement && (!name || request.function === TASK_FUNCTIONS[name].code);
    const code = meant && !target.nexus.live.has(request.tag) ? answer(request, target) : undefined;
    if (code !== undefined) new Exchange(target.nexus, request.tag).sendResponse(code);
    return code !== undefined;
  });
}

export interface Packet {
  iu: Bytes;
  stream: number;
}

/** `change` may alter each IU of the target's that has this IU ID, and its stream, in place. */
export function onDeparture(iuId: number, change: (packet: Packet, target: Target) => unknown): Defect {
  return ({ target }) => {
    const { pipes } = target.nexus;
    const send = pipes.send.bind(pipes);
    pipes.send = (endpoint, stream, data, onSent) => {
      if (endpoint !== Endpoint.status) return send(endpoint, stream, data, onSent);
      const packet = { iu: new Uint8Array(data.length), stream };
      data.copy(packet.iu, 0);
      if (IuHeader.decode(packet.iu).iuId === iuId) change(packet, target);
      return send(endpoint, packet.stream, outgoing(packet.iu), onSent);
    };
  };
}
