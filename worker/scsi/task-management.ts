export const TaskAttribute = { simple: 0, headOfQueue: 1, ordered: 2, aca: 4 } as const;

export const TASK_ATTRIBUTE_NAMES: Record<number, string> = {
  [TaskAttribute.simple]: 'SIMPLE',
  [TaskAttribute.headOfQueue]: 'HEAD OF QUEUE',
  [TaskAttribute.ordered]: 'ORDERED',
  [TaskAttribute.aca]: 'ACA',
};

interface FunctionInfo {
  code: number;
  name: string;
  /** What it addresses: `task` needs a LUN and a tag, `unit` a LUN, `nexus` neither. */
  scope: 'task' | 'unit' | 'nexus';
  /** Whether it ends the commands in its scope. */
  aborts: boolean;
  purpose: string;
}

// prettier-ignore
export const TASK_FUNCTIONS = {
  'abort-task': { code: 0x01, name: 'ABORT TASK', scope: 'task', aborts: true, purpose: 'Ends one command.' },
  'abort-task-set': { code: 0x02, name: 'ABORT TASK SET', scope: 'unit', aborts: true, purpose: "Ends this host's commands on one unit." },
  'clear-task-set': { code: 0x04, name: 'CLEAR TASK SET', scope: 'unit', aborts: true, purpose: 'Ends every command on one unit.' },
  'logical-unit-reset': { code: 0x08, name: 'LOGICAL UNIT RESET', scope: 'unit', aborts: true, purpose: 'Ends every command on one unit and resets it.' },
  'i-t-nexus-reset': { code: 0x10, name: 'I_T NEXUS RESET', scope: 'nexus', aborts: true, purpose: 'Ends every command on every unit, as a lost link would.' },
  'clear-aca': { code: 0x40, name: 'CLEAR ACA', scope: 'unit', aborts: false, purpose: 'Lets a unit that stopped after an error take commands again.' },
  'query-task': { code: 0x80, name: 'QUERY TASK', scope: 'task', aborts: false, purpose: 'Asks whether the unit holds one command.' },
  'query-task-set': { code: 0x81, name: 'QUERY TASK SET', scope: 'unit', aborts: false, purpose: 'Asks whether the unit holds any command.' },
  'query-asynchronous-event': { code: 0x82, name: 'QUERY ASYNCHRONOUS EVENT', scope: 'unit', aborts: false, purpose: 'Asks whether a unit attention or deferred error is waiting.' },
} as const satisfies Record<string, FunctionInfo>;

export type TaskFunction = keyof typeof TASK_FUNCTIONS;

export const FUNCTION_NAMES: Record<number, string> = Object.fromEntries(
  Object.values(TASK_FUNCTIONS).map(({ code, name }) => [code, name]),
);

export const ResponseCode = {
  complete: 0x00,
  invalidIu: 0x02,
  notSupported: 0x04,
  failed: 0x05,
  succeeded: 0x08,
  incorrectLun: 0x09,
  overlappedTag: 0x0a,
} as const;

export const RESPONSE_NAMES: Record<number, string> = {
  [ResponseCode.complete]: 'TASK MANAGEMENT FUNCTION COMPLETE',
  [ResponseCode.invalidIu]: 'INVALID INFORMATION UNIT',
  [ResponseCode.notSupported]: 'TASK MANAGEMENT FUNCTION NOT SUPPORTED',
  [ResponseCode.failed]: 'TASK MANAGEMENT FUNCTION FAILED',
  [ResponseCode.succeeded]: 'TASK MANAGEMENT FUNCTION SUCCEEDED',
  [ResponseCode.incorrectLun]: 'INCORRECT LOGICAL UNIT NUMBER',
  [ResponseCode.overlappedTag]: 'OVERLAPPED TAG ATTEMPTED',
};

export function responseName(code: number): string {
  return RESPONSE_NAMES[code] ?? 'a reserved response code';
}

export function wasCarriedOut(responseCode: number): boolean {
  return responseCode === ResponseCode.complete || responseCode === ResponseCode.succeeded;
}
