import { errorMessages, type ErrorArguments, type ErrorCode } from "./errorMessages";
/** Input limits. Exceeding one throws a `UserError` that names it. See docs/install.md. */
export const limits = {
  patternLength: 4096,
  braceAlternatives: 256,
  ruleFileBytes: 8 * 1024 * 1024,
  gitIndexBytes: 512 * 1024 * 1024,
} as const;

/** Node writes `ENOENT: no such file or directory, open 'a'`. */
const CODE_AND_CALL = /^E\w+: |, \w+( '.*)?$/g;

/** An error that the user can correct. Its message is the template of `code`, filled with `data`. */
export class UserError extends Error {
  readonly code: ErrorCode;
  readonly data: Readonly<Record<string, unknown>>;

  constructor(...args: ErrorArguments) {
    const code = args[0];
    const data: UserError["data"] = args[1] ?? {};
    super(formatErrorMessage(code, data), "cause" in data ? { cause: data.cause } : undefined);
    this.code = code;
    this.data = data;
  }
}

/** Returns the template of `code` with each placeholder replaced by its value in `data`. */
export function formatErrorMessage(code: ErrorCode, data: UserError["data"]): string {
  return errorMessages[code].replace(/\{(\w+)\}/g, (_placeholder, name: string) =>
    name === "cause" ? getSystemErrorMessage(data.cause) : String(data[name]),
  );
}

/** A file could not be read or a program failed. No fallback value may replace the result. */
export class IoError extends UserError {}

/** Returns the result of `operation`, or undefined if it throws a `UserError`. */
export function tryOrUndefined<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Resolves to `fallback` if `promise` rejects with a `UserError` other than an `IoError`. */
export function withFallback<T, Fallback>(
  promise: Promise<T>,
  fallback: Fallback,
): Promise<T | Fallback> {
  return promise.catch((error: unknown) => {
    if (error instanceof UserError && !(error instanceof IoError)) return fallback;
    throw error;
  });
}

export function getErrorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the message of a system error without Node's error code, syscall name and path. */
export function getSystemErrorMessage(error: unknown): string {
  return error instanceof UserError
    ? error.message
    : getErrorMessage(error).replace(CODE_AND_CALL, "");
}

export class SizeLimitError extends UserError {
  constructor(inputName: string, maxBytes: number) {
    super("too-large", { subject: inputName, limit: maxBytes / 1024 / 1024 });
  }
}
