import { seededRandom, seededStream, sum } from '@modeshare/numerics';
import { streetsFile, zoneId, zonesFile } from '../city-files.js';
import { featureCollection, toLonLat, type TextFile } from '../files.js';
import { placeNamer } from '../names.js';
import { FROM, laterCyclists, observe, TO, type Causes, type LaneHistory } from './history.js';

const csv = (header: string, rows: (string | number)[][]): string => [header, ...rows.map(String), ''].join('\n');

/**
 * A generated city's history as ordinary input files. As with a real city, the streets show every lane that it has today,
 * and the trips are of the later year. Cycling is observed by zone, or else by counter.
 */
export function backtestFiles(
  history: LaneHistory,
  causes: Causes,
  seed: number,
  by: 'zone' | 'counter' = 'zone',
): TextFile[] {
  const { network, districts, opened, commutes, counters } = history;
  const nameOf = placeNamer(seededRandom(seed));
  const today = network.streets.map((street) => ({ ...street, hasBikeLane: opened.has(street) }));
  const lanes = [...opened].map(([{ line }, year]) => ({
    properties: { kind: year < FROM ? 'lane' : 'track', opened: year },
    geometry: { type: 'LineString', coordinates: line.map(toLonLat) },
  }));
  const trips = laterCyclists(history, causes).map((later, f) => {
    const { origin, destination, trips, cyclists, drivers } = commutes[f];
    const stillDrive = Math.floor((drivers * (trips - Math.round(later))) / (trips - cyclists));
    return [zoneId(origin), zoneId(destination), trips, Math.round(later), stillDrive];
  });

  const observed = observe(history, causes, seededStream(seed, 1));
  const census = observed.zones.flatMap(({ before, after }, zone) => {
    const all = sum(commutes.map(({ origin, trips }) => (origin === zone ? trips : 0)));
    return [
      [zoneId(zone), FROM, all, before],
      [zoneId(zone), TO, all, after],
    ];
  });
  const counts = observed.counters.map(({ before, after }, k) => [
    `C${k + 1}`,
    ...toLonLat(counters[k].place),
    before,
    after,
  ]);
  return [
    streetsFile(today, nameOf),
    zonesFile(network, districts, nameOf),
    { name: 'od.csv', text: csv('origin,destination,all,bicycle,car_driver', trips) },
    { name: 'lanes.geojson', text: featureCollection(lanes) },
    {
      name: 'observed.csv',
      text:
        by === 'zone' ? csv('zone,year,all,bicycle', census) : csv(`counter,longitude,latitude,${FROM},${TO}`, counts),
    },
  ];
}
