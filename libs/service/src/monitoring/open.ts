import type { Telemetry } from './telemetry.js';

/** Loaded late: a command's own services are not monitored, and start sooner without it. */
export async function startTelemetry(logLevel: string): Promise<Telemetry> {
  return (await import('./telemetry.js')).Telemetry.open(logLevel);
}
