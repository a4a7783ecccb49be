export { ModeshareError } from './client-error.js';
export { readResults, runStudy, type Connection, type Results, type Study } from './client-studies.js';
