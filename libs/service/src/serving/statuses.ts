import { Refusal, type Reason } from '@modeshare/bus';
import { InputError } from '@modeshare/diagnostics';
import { Status } from 'nice-grpc-common';

/** "fault" is ours; the others are the caller's or the surroundings'. */
export type Outcome = Reason | 'bad-input' | 'fault';

export const STATUSES: Record<Outcome, { grpc: Status; http: number }> = {
  'bad-input': { grpc: Status.INVALID_ARGUMENT, http: 400 },
  unauthenticated: { grpc: Status.UNAUTHENTICATED, http: 401 },
  forbidden: { grpc: Status.PERMISSION_DENIED, http: 403 },
  'not-found': { grpc: Status.NOT_FOUND, http: 404 },
  conflict: { grpc: Status.FAILED_PRECONDITION, http: 409 },
  'too-large': { grpc: Status.OUT_OF_RANGE, http: 413 },
  'too-fast': { grpc: Status.RESOURCE_EXHAUSTED, http: 429 },
  'store-full': { grpc: Status.RESOURCE_EXHAUSTED, http: 507 },
  unavailable: { grpc: Status.UNAVAILABLE, http: 503 },
  // INTERNAL is left to gRPC itself, which says it of a broken connection.
  fault: { grpc: Status.UNKNOWN, http: 500 },
};

export function outcomeOf(error: unknown): Outcome {
  if (error instanceof Refusal) return error.reason;
  return error instanceof InputError ? 'bad-input' : 'fault';
}

/** What a caller can tell of the outcome from gRPC's answer. Two outcomes share a status, and differ in their words. */
export function outcomeOfCall({ code, details }: { code: Status; details: string }): string {
  if (code === Status.RESOURCE_EXHAUSTED) return details.startsWith('Too many') ? 'too-fast' : 'store-full';
  if (code === Status.CANCELLED || code === Status.INTERNAL) return 'unavailable';
  return Object.entries(STATUSES).find(([, { grpc }]) => grpc === code)?.[0] ?? 'fault';
}
