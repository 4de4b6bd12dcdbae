/** The largest file that passes between the page and the service. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Room for that file, which travels as base64. */
export const MAX_MESSAGE_BYTES = 350 * 2 ** 20;
