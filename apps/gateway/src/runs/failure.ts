import { isRefusal } from '@modeshare/bus';
import { Failure } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { isOutage, messageOf } from '@modeshare/service';
import { ClientError, Status } from 'nice-grpc';

export class JobFailed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof JobFailed) return error.failure;
  if (!(error instanceof ClientError)) {
    const transient = isRefusal(error, 'store-full');
    return Failure.create({ message: messageOf(error), badInput: error instanceof InputError, transient });
  }
  const { code, details } = error;
  if (code === Status.INVALID_ARGUMENT) return Failure.create({ message: details, badInput: true });
  if (code === Status.RESOURCE_EXHAUSTED) return Failure.create({ message: details, transient: true });
  if (isOutage(error))
    return Failure.create({ message: `Gave up waiting for ${serviceOf(error)}: ${details}`, transient: true });
  const refused = `The gateway's MODESHARE_SERVICE_SECRET is not that of ${serviceOf(error)}.`;
  if (code === Status.UNAUTHENTICATED) return Failure.create({ message: refused, transient: true });
  return Failure.create({ message: `${error.path} failed: ${details}` });
}

export function serviceOf({ path }: ClientError): string {
  return `the ${/(\w+)Service\//.exec(path)?.[1].toLowerCase()} service`;
}
