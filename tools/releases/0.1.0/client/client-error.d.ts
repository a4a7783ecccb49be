/** Why a study gave no results. The message is written for whoever made the study. */
export declare class ModeshareError extends Error {
    /** An `error` of the HTTP API, such as "bad-input" or "unavailable". Later releases may add others. */
    readonly code: string;
    readonly name = "ModeshareError";
    constructor(
    /** An `error` of the HTTP API, such as "bad-input" or "unavailable". Later releases may add others. */
    code: string, message: string, options?: {
        cause?: unknown;
    });
}
