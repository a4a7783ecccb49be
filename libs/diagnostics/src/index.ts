export { InputError } from './input-error.js';
export { note, warning, type Notice } from './notice.js';
export { count, percent, plural, someOf } from './wording.js';
