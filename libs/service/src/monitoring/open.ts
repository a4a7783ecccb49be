import type { Observatory } from './observatory.js';

/** Loaded late: a command's own services are not monitored, and start sooner without it. */
export async function openObservatory(logLevel: string): Promise<Observatory> {
  return (await import('./observatory.js')).Observatory.open(logLevel);
}
