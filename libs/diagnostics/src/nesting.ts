import { InputError } from './input-error.js';

export const MAX_NESTING = 64;

export function nestedTooDeep(what: string): InputError {
  return new InputError(`${what} is nested too deep: the limit is ${MAX_NESTING} levels.`);
}

/** Refuses lists and objects so deep inside each other that to walk them could exhaust the stack. */
export function checkNesting(value: unknown, what: string, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_NESTING) throw nestedTooDeep(what);
  for (const inner of Object.values(value)) checkNesting(inner, what, depth + 1);
}
