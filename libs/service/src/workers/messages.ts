import type { Block } from '@modeshare/bus';
import type { Notice } from '@modeshare/diagnostics';

export interface Task {
  step: string;
  request: object;
}

/** An error loses its class between processes, so it comes back as a value. */
export type Outcome =
  | { outputs: unknown; options: Record<string, string>; notices: Notice[]; seconds: number }
  | { error: string; badInput: boolean };

export type ToWorker = { task: Task } | { answer: number; block?: Block };

export type FromWorker =
  | { progress: string }
  | { question: number; get: string }
  | { question: number; put: Block }
  | { outcome: Outcome; lingers: boolean };

/** Set, to its limit in megabytes, in the environment of a process that is to be a worker. */
export const WORKER_VARIABLE = 'MODESHARE_WORKER_MB';

/** What a worker's last words on standard error hold if it ran out of memory, as V8's own do. */
export const OUT_OF_MEMORY = 'out of memory';
