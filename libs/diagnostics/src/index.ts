export { InputError } from './input-error.js';
export { note, warning, type Notice } from './notice.js';
export { count, plural, someOf } from './wording.js';
