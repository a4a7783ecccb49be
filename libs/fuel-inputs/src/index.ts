export { describeUse, isUse } from './describe.js';
export { FUEL_ROLES, USE_ROLES } from './roles.js';
export { readFuelRoutes, readRouteUnits, readStayers } from './routes.js';
export { readSeries } from './series.js';
export { readUse } from './use.js';
