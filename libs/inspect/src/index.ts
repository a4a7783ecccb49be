export { inspect } from './inspect.js';
export { checkRoles } from './known-roles.js';
