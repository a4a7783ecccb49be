import { chunksOf, LIMITS, type Findings, type Text } from '@modeshare/files';
import { dateReadings, recordTable } from '@modeshare/tables';
import { shapesOf, type Layer } from './shape.js';

interface Segment {
  track: number;
  coordinates: (string | undefined)[][];
  times: number[];
}

/** A line for each segment of each track, with the time at each point. Waypoints and planned routes are not tracks. */
export async function gpxLayer(text: Text, findings: Findings): Promise<Layer> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const names: string[] = [];
  const segments: Segment[] = [];
  const path: string[] = [];
  let content = '';

  parser.on('opentag', ({ name, attributes: { lon, lat } }) => {
    if (path.push(name) > LIMITS.nesting) {
      throw findings.refusal(`its XML is nested over ${LIMITS.nesting} deep.\nCheck that it is the right file.`);
    }
    content = '';
    if (name === 'trk') names.push(`track ${names.length + 1}`);
    else if (name === 'trkseg') segments.push({ track: names.length - 1, coordinates: [], times: [] });
    else if (name === 'trkpt') {
      segments.at(-1)?.coordinates.push([lon, lat]);
      segments.at(-1)?.times.push(NaN);
    }
  });
  parser.on('text', (part) => (content += part));
  parser.on('cdata', (part) => (content += part));
  parser.on('closetag', () => {
    const where = path.slice(-2).join('/');
    const times = segments.at(-1)?.times;
    if (where === 'trk/name' && content.trim()) names[names.length - 1] = content.trim();
    else if (where === 'trkpt/time' && times) times[times.length - 1] = dateReadings(content.trim()).readings[0];
    path.pop();
  });

  await findings.parsing('GPX', () => {
    let started = false;
    for (const chunk of chunksOf(text)) {
      parser.write(started ? chunk : chunk.trimStart());
      started = true;
    }
    parser.close();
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
