/** A fault in the input or the surroundings. It is shown as one line, with no stack. */
export class Failure extends Error {
  readonly exitCode: number = 1;
}

/** A fault in the command line. */
export class UsageFailure extends Failure {
  override readonly exitCode = 2;
}

/** The logs show what `--fail-on` names. */
export class GateFailure extends Failure {
  override readonly exitCode = 3;
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}
