export type Reason =
  'unauthenticated' | 'forbidden' | 'not-found' | 'conflict' | 'too-large' | 'too-fast' | 'store-full' | 'unavailable';

/** Something was not done, for a reason that a caller can act on, and that gRPC and HTTP each have a status for. */
export class Refusal extends Error {
  constructor(
    readonly reason: Reason,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function isRefusal(error: unknown, reason: Reason): error is Refusal {
  return error instanceof Refusal && error.reason === reason;
}
