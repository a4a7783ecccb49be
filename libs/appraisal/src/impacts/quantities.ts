/** What the model says of a scheme, before any of it is valued. */
export const QUANTITIES = {
  tripsAYear: 'Trips a year for each in the OD file',
  kmBefore: 'Kilometres cycled without the scheme',
  users: 'Cyclists who ride on some of the scheme',
  newCyclists: 'New cyclists',
  newKm: 'Kilometres that they ride',
  addedKm: 'Added kilometres, with the changes of route of other cyclists',
  cyclingHours: 'Hours that new cyclists ride',
  walkingHours: 'Hours of walking that they give up',
  hoursOfExisting: 'Perceived hours that today’s cyclists save',
  hoursOfNew: 'Half of those that new cyclists would have saved',
  hoursOfPupils: 'Both of those on trips to school, if there were one for each trip in the OD file',
  pathKm: 'Kilometres ridden on new paths',
  trackKm: 'Kilometres ridden on new tracks',
  laneKm: 'Kilometres ridden in new painted lanes, less in those that are replaced',
  busLaneKm: 'Kilometres ridden in new bus lanes, less in those that are replaced',
  carKm: 'Kilometres that are not driven, less detours',
  vehicleHours: 'Hours that all motor traffic loses in the peak hour, by the rule of a half',
  busHours: 'Hours that buses lose in the peak hour',
  publishedCost: 'Cost of the works at published prices, in pounds of 2018',
  ownCost: 'Cost of the works at your own prices',
};

export type Impacts = Record<keyof typeof QUANTITIES, number>;

/** These describe the city, and not a change in it. */
const OF_CITY = ['tripsAYear', 'kmBefore'];

/** What a part of a scheme adds to the `rest` of it, under which its streets have so many `riders`. */
export function impactsOfPart(whole: Impacts, rest: Impacts, riders: number): Impacts {
  const without: Record<string, number> = rest;
  const changes = Object.entries(whole).flatMap(([name, all]) =>
    OF_CITY.includes(name) ? [] : [[name, all - without[name]]],
  );
  return { ...whole, ...Object.fromEntries(changes), users: riders + whole.newCyclists - rest.newCyclists };
}
