/** A fault in what the user gave. Its message names the place and the remedy, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
