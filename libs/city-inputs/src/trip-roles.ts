import type { Role, Roles } from '@modeshare/tables';

const list = (aliases: string): string[] => aliases.split(/,\s*/);
const amount = (aliases: string, ...patterns: RegExp[]): Role => ({
  type: 'number',
  least: 0,
  inEveryPart: true,
  aliases: [...list(aliases), ...patterns],
});

/** How the census of England and Wales heads the area that a row is about. */
export const CENSUS_AREA = /^(.*outputareas|.*localauthorities|regions|electoralwards.*)code$/;

function end(words: string, aliases: string, ...patterns: RegExp[]): Role {
  const coded = new RegExp(`^(${words})(zone|taz|area|tract|msoa|node)?(id|code|no)?$`);
  return { type: 'text', required: true, aliases: [coded, ...list(aliases), ...patterns] };
}

export const TRIP_ROLES: Roles<'origin' | 'destination' | 'trips' | 'cyclists' | 'drivers'> = {
  origin: end(
    'origin|orig|o|from|home|start|source',
    'geo_code1, area of residence, area of usual residence, residence, h_geocode, zone_o, origem, origen, origine, ' +
      'von, quelle, herkomst, i, codgeo, commune',
    /^(origin|origem|origen)/,
    /(residence|residingin).*code$|code.*residence/,
    /^(usual|placeof)+residence/,
    CENSUS_AREA,
  ),
  destination: end(
    'destination|dest|d|to|work|end|target',
    'geo_code2, area of workplace, workplace, place of work, w_geocode, zone_d, destino, destinazione, nach, ziel, ' +
      'bestemming, j, dclt',
    /^(destination|destino)/,
    /(workplace|placeofwork)code$|code.*workplace/,
  ),
  trips: amount(
    `all, total, all modes, total trips, all trips, all categories: method of travel to work,
    all categories, trip count, number of trips, demand, flow, volume, commuters, people, persons, workers, journeys,
    count, S000, viagens, viajes, fahrten, value, n, obs value, observation, ipondi`,
    /^nbflux/,
  ),
  cyclists: amount(`bicycle, bike, cycle, cycling, cyclist, bicycles, bikes, bike trips, bicycle trips, cycle trips,
    pedal cycle, bicicleta, vélo, fahrrad, rad, fiets`),
  drivers: amount(`car driver, driving a car or van, car drivers, driver, drive, driving, drove alone, drive alone,
    car, cars, auto, car trips, auto trips, carro, coche, voiture, pkw`),
};

export const TRANSIT_ROLES: Roles<'transit-minutes'> = {
  'transit-minutes': {
    type: 'number',
    least: 0,
    unit: 'minutes',
    aliases: [/^(pt|(public)?transit|publictransport)((travel)?time|(travel)?(time)?(in)?(mins?|minutes))$/],
  },
};

export const PAIR_ROLES: Roles = { origin: TRIP_ROLES.origin, destination: TRIP_ROLES.destination, ...TRANSIT_ROLES };

/** Read only where there is no total, to add up to one. */
export const OTHER_MODE_ROLES: Roles = {
  walkers: amount('foot, on foot, walk, walking, walked, pedestrian, pedestrians, walk trips'),
  passengers: amount('car passenger, passenger in a car or van, car passengers, passenger, carpool'),
  transit: amount('public transport, public transit, ptransit, pt, transit trips'),
  bus: amount('bus minibus or coach, coach'),
  train: amount('rail'),
  metro: amount('light rail, underground metro light rail tram, underground, subway'),
  tram: amount('streetcar'),
  ferry: amount('boat'),
  taxi: amount('taxicab'),
  motorcycle: amount('motorbike, motorcycle scooter or moped, moped'),
  'other-modes': amount('other, others, other method of travel to work, other mode'),
};

/** Travel models split the people in cars by how many share one. These stand beside a matrix of those who drive alone. */
export const SHARED_RIDE_ROLES: Roles = {
  hov2: amount('sr2, shared ride 2, hov, sr, shared ride'),
  hov3: amount('sr3, shared ride 3, hov3p, sr3p, hov3plus, sr3plus'),
};
export const PEOPLE_IN_A_CAR: Record<string, number> = { hov2: 2, hov3: 3 };

/** Columns that change what a row means. `trip-parts` is given by hand alone, and may name several, with commas. */
export const TRIP_CATEGORY_ROLES: Roles<'trip-mode' | 'trip-year' | 'workplace-indicator' | 'trip-parts'> = {
  'trip-mode': { type: 'text', aliases: [] },
  'trip-year': { type: 'text', aliases: list('year, yr, census year, survey year, année, jahr, ano') },
  'workplace-indicator': { type: 'text', aliases: [/^placeofworkindicator.*code$/, /^placeofworkindicator/] },
  'trip-parts': { type: 'text', aliases: [] },
};

/** For a column of numbers that could pass for the total. */
export const NOT_TRIPS_ROLES: Roles = { 'not-trips': { type: 'text', aliases: ['population', 'residents', 'pop'] } };
