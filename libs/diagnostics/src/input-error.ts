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
