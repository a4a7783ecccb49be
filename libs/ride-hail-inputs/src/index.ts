export { describeRecords, rideHailKind, type RideHailKind } from './describe.js';
export { feesOf, isFees, readFees } from './fees.js';
export { readRain } from './rain.js';
export { readRideRecords } from './records.js';
export { FEE_ROLES, QUOTE_ROLES, RIDE_HAIL_ROLES, tlcSchemaOf, TRIP_RECORD_ROLES } from './roles.js';
export { readTransit } from './transit.js';
export { readZoneTable } from './zone-table.js';
export { readRideZones } from './zones.js';
