import { type Findings, type Text } from '@modeshare/files';
import { dateReadings, recordTable } from '@modeshare/tables';
import { shapesOf, type Layer } from './shape.js';
import { walkXml } from './xml.js';

interface Segment {
  track: number;
  coordinates: (string | undefined)[][];
  times: number[];
}

/** A line for each segment of each track, with the time at each point. Waypoints and planned routes are not tracks. */
export async function gpxLayer(text: Text, findings: Findings): Promise<Layer> {
  const names: string[] = [];
  const segments: Segment[] = [];
  await walkXml(text, 'GPX', findings, {
    open(name, { lon, lat }) {
      if (name === 'trk') names.push(`track ${names.length + 1}`);
      else if (name === 'trkseg') segments.push({ track: names.length - 1, coordinates: [], times: [] });
      else if (name === 'trkpt') {
        segments.at(-1)?.coordinates.push([lon, lat]);
        segments.at(-1)?.times.push(NaN);
      }
    },
    close(name, content, parents) {
      const where = `${parents.at(-1)}/${name}`;
      const times = segments.at(-1)?.times;
      if (where === 'trk/name' && content) names[names.length - 1] = content;
      else if (where === 'trkpt/time' && times) times[times.length - 1] = dateReadings(content).readings[0];
    },
  });
  return {
    shapes: shapesOf(
      segments.map(({ coordinates }) => ({ type: 'LineString', coordinates })),
      findings,
    ),
    table: recordTable(
      segments.map(({ track }) => ({ name: names[track] })),
      'track',
    ),
    pointTimes: segments.map(({ times }) => times),
  };
}
