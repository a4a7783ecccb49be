/** The largest file that the gateway takes. */
export const MAX_FILE_BYTES = 2 ** 30;
