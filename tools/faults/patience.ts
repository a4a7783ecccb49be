import { setTimeout as sleep } from 'node:timers/promises';

/** Whatever takes longer than this hangs. */
export const PATIENCE_MS = 120_000;

/** Looks until there is something to see, and gives it. A look that throws saw nothing. */
export async function until<T>(what: string, look: () => T | Promise<T>, everyMs = 50): Promise<NonNullable<T>> {
  let cause: unknown;
  for (const start = performance.now(); performance.now() - start < PATIENCE_MS; await sleep(everyMs)) {
    try {
      const seen = await look();
      if (seen) return seen;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Gave up waiting for ${what}.`, { cause });
}
