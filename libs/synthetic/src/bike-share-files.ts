import type { LonLat } from '@modeshare/network';
import { PERIODS_A_DAY } from './bike-share-days.js';
import type { GeneratedSystem } from './bike-share-system.js';
import { featureCollection, type TextFile } from './files.js';

/** A generated system as ordinary input files: a wide table of counts for each day, and what is known of its city. */
export function bikeShareFiles({ history, weather, places, residents, districts, truth }: GeneratedSystem): TextFile[] {
  const { stations, localMinute, bikes } = history;
  const clock = (minute: number): string => new Date(60_000 * minute).toISOString().slice(0, 16).replace('T', ' ');
  const table = (header: string, rows: string[]): string => [header, ...rows, ''].join('\n');
  const point = (coordinates: LonLat, properties: object): object => ({
    properties,
    geometry: { type: 'Point', coordinates },
  });

  const days = Array.from({ length: Math.ceil(localMinute.length / PERIODS_A_DAY) }, (_, day) => {
    const first = day * PERIODS_A_DAY;
    const rows = Array.from(localMinute.subarray(first, first + PERIODS_A_DAY), (minute, k) => {
      const at = (first + k) * stations.length;
      return `${clock(minute)},${bikes.subarray(at, at + stations.length).join()}`;
    });
    return {
      name: `status-${clock(localMinute[first]).slice(0, 10)}.csv`,
      text: table(`time,${stations.map(({ id }) => id).join()}`, rows),
    };
  });
  return [
    ...days,
    {
      name: 'stations.geojson',
      text: featureCollection(stations.map(({ id, name, place }) => point(place, { station_id: id, name }))),
    },
    {
      name: 'weather.csv',
      text: table(
        'time,rain_mm',
        Array.from(weather.localMinute, (minute, k) => `${clock(minute)},${weather.rainMm[k]}`),
      ),
    },
    {
      name: 'places.csv',
      text: table(
        'category,lon,lat',
        places.map(({ category, place }) => [category, ...place].join()),
      ),
    },
    {
      name: 'population.csv',
      text: table(
        'lon,lat,population',
        residents.map(({ centre, people }) => [...centre, people].join()),
      ),
    },
    {
      name: 'districts.geojson',
      text: featureCollection(
        districts.map(({ id, name, rings }) => ({
          properties: { id, name },
          geometry: { type: 'Polygon', coordinates: rings },
        })),
      ),
    },
    { name: 'truth.json', text: `${JSON.stringify(truth, null, 2)}\n` },
  ];
}
