import { seededRandom, type Random } from '@modeshare/numerics';
import { gravityFlows, scaledTo, splitByMode, type Flow } from './commuting.js';
import { districtRings, divideCity, type District } from './districts.js';
import { ascending } from './draws.js';
import { featureCollection, toLonLat, type TextFile } from './files.js';
import { placeNamer } from './names.js';
import { growStreets, type Street, type StreetNetwork } from './street-network.js';

export type CitySize = 'small' | 'paper';

/** `paper` has as many streets and pairs as the Chicago study of Liu, Siddiq and Zhang (2024). */
const SIZES = {
  small: { streets: 900, acrossM: 5000, zones: 20, pairs: 300, commuters: 25_000 },
  paper: { streets: 4127, acrossM: 11_000, zones: 64, pairs: 887, commuters: 90_000 },
};

/** A generated city's streets, zones and commuters, as ordinary input files. */
export function cityFiles({ size, seed }: { size: CitySize; seed: number }): TextFile[] {
  const wanted = SIZES[size];
  const random = seededRandom(seed);
  const nameOf = placeNamer(random);
  const network = growStreets(wanted.streets, wanted.acrossM, random);
  const districts = divideCity(network, wanted.zones, random);
  const flows = gravityFlows(network.terrain, districts, { centrePull: 16, decayKm: wanted.acrossM / 2000 }, random);
  const largest = new Set(ascending(flows, ({ trips }) => -trips).slice(0, wanted.pairs));
  const commutes = scaledTo(
    flows.filter((flow) => largest.has(flow)),
    wanted.commuters,
  );

  return [
    streetsFile(network.streets, nameOf),
    zonesFile(network, districts, nameOf),
    { name: 'od.csv', text: odTable(commutes, random) },
    { name: 'attributes.csv', text: attributeTable(districts.length, random) },
  ];
}

export function streetsFile(streets: Street[], nameOf: (key: string) => string): TextFile {
  const features = streets.map((street) => ({
    properties: { name: `${nameOf(street.road.key)} ${street.road.suffix}`, ...tagsOf(street) },
    geometry: { type: 'LineString', coordinates: street.line.map(toLonLat) },
  }));
  return { name: 'streets.geojson', text: featureCollection(features) };
}

export function zonesFile(network: StreetNetwork, districts: District[], nameOf: (key: string) => string): TextFile {
  const features = districtRings(network, districts).map((ring, zone) => ({
    properties: { id: zoneId(zone), name: nameOf(zoneId(zone)) },
    geometry: { type: 'Polygon', coordinates: [ring.map(toLonLat)] },
  }));
  return { name: 'zones.geojson', text: featureCollection(features) };
}

function tagsOf({ road, lanes, speedKph, hasBikeLane, bridge }: Street): Record<string, string | number> {
  if (road.highway === 'cycleway') return { highway: road.highway };
  return {
    highway: road.highway,
    lanes,
    maxspeed: speedKph,
    oneway: road.oneway ? 'yes' : 'no',
    cycleway: hasBikeLane ? 'lane' : 'no',
    ...(bridge && { bridge: 'yes' }),
  };
}

export function zoneId(zone: number): string {
  return `Z${String(zone + 1).padStart(2, '0')}`;
}

/** They have no part in how people travel. */
function attributeTable(zones: number, random: Random): string {
  const rows = Array.from({ length: zones }, (_, zone) => {
    const wealth = random();
    return [
      zoneId(zone),
      100 * Math.round(200 + 400 * wealth),
      (0.4 + 0.3 * wealth + 0.2 * random()).toFixed(2),
    ].join();
  });
  return ['zone,income,car_ownership', ...rows, ''].join('\n');
}

function odTable(commutes: Flow[], random: Random): string {
  const whole = commutes.map((flow) => ({ ...flow, trips: Math.max(1, Math.round(flow.trips)) }));
  const rows = splitByMode(whole, random).map(({ cyclists, drivers }, k) => {
    const { origin, destination, trips } = whole[k];
    return [zoneId(origin), zoneId(destination), trips, cyclists, drivers, trips - cyclists - drivers].join();
  });
  return ['origin,destination,all,bicycle,car_driver,other', ...rows, ''].join('\n');
}
