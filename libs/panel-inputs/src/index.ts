export { periodsIn } from './times.js';
