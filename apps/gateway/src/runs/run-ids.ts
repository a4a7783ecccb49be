import { randomUUID } from 'node:crypto';

/** A UUID of version 7, which begins with the time, so that runs sort by it. */
export function newRunId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

/** Milliseconds since 1970. */
export function timeOfRunId(id: string): number {
  return parseInt(id.replace('-', '').slice(0, 12), 16);
}
