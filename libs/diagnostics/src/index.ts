export { assertInput, attempt, InputError } from './input-error.js';
export { checkNesting, MAX_NESTING, nestedTooDeep } from './nesting.js';
export { hadEffect, noEffect, noEffects, note, warning, type Notice } from './notice.js';
export { chosen } from './chosen.js';
export { count, didYouMean, oneOfThese, percent, plural, someOf } from './wording.js';
export { assumedValues, assumptionRows, type Assumption } from './assumptions.js';
