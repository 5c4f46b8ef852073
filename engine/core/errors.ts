/** The one error type of the engine, and the problem records that reports carry. */

/** Where something is, as far as it is known. */
export interface Place {
  file?: string;
  line?: number;
  /** The name of a column or an input. */
  column?: string;
}

export interface ErrorDetails extends Place {
  [detail: string]: unknown;
}

export interface Problem extends Place {
  severity: "error" | "warning";
  code: string;
  message: string;
}

/** `message` gives the cause and what to do; the place is in `details`. */
export class PifactorError extends Error {
  override readonly name = "PifactorError";
  readonly code: string;
  readonly details: ErrorDetails;

  constructor(code: string, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

/** Turns a refusal into a record. The error's own place wins over `place`; any other exception is a bug and goes on. */
export function toProblem(error: unknown, place: Place = {}): Problem {
  if (!(error instanceof PifactorError)) throw error;
  const { file, line } = error.details.file === undefined ? place : error.details;
  const column = error.details.column ?? place.column;
  return {
    severity: "error",
    code: error.code,
    message: error.message,
    ...(file !== undefined && { file }),
    ...(line !== undefined && { line }),
    ...(column !== undefined && { column }),
  };
}

/** Runs `work`, and gives any refusal that has no place of its own this one. */
export function at<T>(place: Place | (() => Place), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof PifactorError && error.details.file === undefined) {
      Object.assign(error.details, typeof place === "function" ? place() : place);
    }
    throw error;
  }
}

/** Like `toProblem`, for a refusal that may stand for several faults. */
export function toProblems(error: unknown, place: Place = {}): Problem[] {
  const all = error instanceof PifactorError ? error.details.problems : undefined;
  return Array.isArray(all) ? [...all] : [toProblem(error, place)];
}

export function errorAt(code: string, message: string, place: Place = {}): Problem {
  return { severity: "error", code, message, ...place };
}

export function warningAt(code: string, message: string, place: Place = {}): Problem {
  return { severity: "warning", code, message, ...place };
}

/** For a refusal that is reported elsewhere, or that is no fault here. */
export function orElse<T, Fallback>(fallback: Fallback, work: () => T): T | Fallback {
  try {
    return work();
  } catch (error) {
    if (error instanceof PifactorError) return fallback;
    throw error;
  }
}
