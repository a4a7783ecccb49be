import { Refusal } from '@modeshare/bus';
import { Study } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import type { Caller } from '@modeshare/service';
import type { Gateway } from '../gateway.js';
import type { Scope } from './call-step.js';
import { failureOf } from './failure.js';
import { Notices } from './notices.js';
import { Tally } from './tally.js';

/** Calls steps outside any run, for a caller who waits for them. */
export async function outsideRuns<T>(
  { services, artifacts, monitor }: Gateway,
  study: Study,
  { trace, signal }: Caller,
  work: (scope: Scope) => Promise<T>,
): Promise<T> {
  const unheard = { tally: new Tally(() => {}), notices: new Notices(), lastGoodRun: async () => undefined };
  try {
    return await work({ services, artifacts, monitor, study, trace, signal, ...unheard });
  } catch (error) {
    const { message, badInput } = failureOf(error);
    throw badInput ? new InputError(message) : new Refusal('unavailable', message);
  }
}
