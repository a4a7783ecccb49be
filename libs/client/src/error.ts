/** Why a study gave no results. The message is written for whoever made the study. */
export class ModeshareError extends Error {
  override readonly name = 'ModeshareError';

  constructor(
    /** An `error` of the HTTP API, such as "bad-input" or "unavailable". Later releases may add others. */
    readonly code: string,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}
