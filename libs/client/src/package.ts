// All that programs can import from 'modeshare'. Every later release must keep each name.
export { ModeshareError } from './error.js';
export { readResults, runStudy, type Connection, type Results, type Study, type WithNulls } from './studies.js';
