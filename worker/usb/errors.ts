export type ErrorCode =
  /** The caller asked for something that makes no sense. */
  | 'usage'
  | 'not-found'
  /** The route cannot work on this machine or in this browser. */
  | 'unavailable'
  | 'permission'
  /** The browser refuses to claim a mass-storage interface. */
  | 'protected-class'
  /** Mounted, held by a driver, or open in another page or process. */
  | 'in-use'
  /** Another activity is running on the open drive. */
  | 'busy'
  | 'unsupported'
  | 'write-locked'
  | 'disconnected'
  | 'timeout'
  | 'cancelled'
  | 'drive-failed'
  | 'internal';

/** What went wrong and what to do about it. Plain JSON, so that it crosses threads and sockets. */
export interface Problem {
  code: ErrorCode;
  message: string;
  /** What to do next, in a sentence. */
  remedy?: string;
  /** Shell lines that carry out the remedy. */
  command?: string;
}

/** The one error that the engine throws on purpose. */
export class DriveError extends Error {
  readonly problem: Problem;

  constructor(code: ErrorCode, message: string, help: Pick<Problem, 'remedy' | 'command'> = {}) {
    super(message);
    this.name = 'DriveError';
    this.problem = { ...help, code, message };
  }

  static from(problem: Problem): DriveError {
    return new DriveError(problem.code, problem.message, problem);
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof DriveError) return error.problem;
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
