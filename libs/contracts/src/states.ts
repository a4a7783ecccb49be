import type { State } from './generated/modeshare/v1/job.js';

/** "done" for STATE_DONE. */
export function stateWord(state: State): string {
  return state.replace('STATE_', '').toLowerCase();
}
