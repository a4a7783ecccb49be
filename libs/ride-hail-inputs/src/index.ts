export { describeRecords, rideHailKind, type RideHailKind } from './describe.js';
export { readRain } from './rain.js';
export { readRideRecords } from './records.js';
export { QUOTE_ROLES, RIDE_HAIL_ROLES, tlcSchemaOf, TRIP_RECORD_ROLES } from './roles.js';
export { readTransit } from './transit.js';
export { readZoneTable } from './zone-table.js';
export { readRideZones } from './zones.js';
