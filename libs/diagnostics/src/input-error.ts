/** A fault in what the user gave. Its message names the place and the remedy, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** By name, since each service's bundle has its own copy of the class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'InputError';
  }
}

export function assertInput(condition: unknown, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

/** The result, or else the fault in the input, for a part of a study that may fail without spoiling the rest. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
