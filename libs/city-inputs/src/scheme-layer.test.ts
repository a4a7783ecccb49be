import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { schemeFeatures, withCorrections } from '@modeshare/city';
import { writeGeoPackage } from '@modeshare/geo';
import { distanceM, type LonLat } from '@modeshare/network';
import { readLines } from './lines.js';
import { readScheme } from './scheme-layer.js';
import { readStreets } from './streets.js';

const BRISTOL = '-2.6 51.45, -2.59 51.45';
const line = (properties = {}, text = BRISTOL) => feature('LineString', points(text), properties);
const point = (properties = {}) => feature('Point', [-2.6, 51.45], properties);
const correctionOf = async (one: object) => (await readScheme(geoJson([one]), {}, true)).value.corrections[0];

describe('treatments', () => {
  it('sort the rows of a table', async () => {
    const rows = [
      `,none,"LINESTRING (${BRISTOL})"`,
      'Modal filter,,POINT (-2.6 51.45)',
      'correction,give way,POINT (-2.5 51.4)',
    ];
    expect((await readScheme(file(['Treatment,control,wkt', ...rows].join('\n')), {})).value).toEqual({
      plainLines: [],
      lines: [{ treatment: 'track', line: points(BRISTOL), id: '', row: 'f.csv, row 2' }],
      points: [{ treatment: 'filter', place: [-2.6, 51.45], id: '', row: 'f.csv, row 3' }],
      areas: [],
      corrections: [{ place: [-2.5, 51.4], row: 'f.csv, row 4', values: {}, control: 'priority' }],
    });
  });

  it('may be empty in a row that has only its geometry', async () => {
    const text = `treatment,wkt\nfilter,POINT (-2.6 51.45)\n,"LINESTRING (${BRISTOL})"`;
    expect((await readScheme(file(text), {})).value.lines).toMatchObject([
      { treatment: 'track', line: points(BRISTOL) },
    ]);
  });

  it('are all tracks in a layer that has none, whose points are left out', async () => {
    const files = geoJson([line({ street: 7, lanes: 'many' }), point()]);
    const { value, notices } = await readScheme(files, {});
    expect(value).toMatchObject({ plainLines: (await readLines(files, {})).value, lines: [], points: [] });
    expect(kinds(notices)).toEqual(['warning not-lines']);
  });

  it('that are unknown or wrongly drawn are all told, with their features', async () => {
    const features = [line({ treatment: 'trak' }), line({ treatment: 'filter' }), point({ treatment: '' })];
    expect(await refusal(readScheme(geoJson(features), {}))).toMatch(
      /feature 1, column "treatment": "trak".*-2.60000, 51.45000[^]*mean "track"[^]*feature 2: a filter must be a point[^]*feature 3: a track must be a line/,
    );
  });
});

it("a scheme's features are read back from a GeoPackage", async () => {
  const line = points(BRISTOL);
  const map = { junctions: line.map((place) => ({ place })), streets: [{ id: '007', name: 'Quay', line }] };
  const features = schemeFeatures(map, [
    { treatment: 'crossing', street: 0, junctions: [1] },
    { treatment: 'one-way', street: 0, direction: 'backward' },
    { treatment: 'speed-limit', street: 0, speedKph: 32.18688 },
    { treatment: 'path', street: 0 },
  ]);
  expect(await readScheme(file(await writeGeoPackage(features), 'plan.gpkg'), {})).toMatchObject({
    value: {
      points: [{ treatment: 'crossing', id: '007', place: line[1] }],
      lines: [
        { treatment: 'one-way', id: '007', line: line.toReversed() },
        { treatment: 'speed-limit', line, speedKph: 32.18688 },
        { treatment: 'path', line, name: 'Quay' },
      ],
    },
    notices: [],
  });
});

describe('a speed limit', () => {
  it('may be an area of several parts, with holes', async () => {
    const rings = ['0 0, 3 0, 0 3, 0 0', '1 1, 1.2 1, 1 1.2, 1 1', '5 5, 6 5, 5 6, 5 5'].map(points);
    const area = feature('MultiPolygon', [rings.slice(0, 2), rings.slice(2)], {
      treatment: 'speed-limit',
      speedKph: 30,
    });
    expect((await readScheme(geoJson([area]), {})).value.areas).toMatchObject([{ rings, speedKph: 30 }]);
  });

  const limit = (properties: object) => readScheme(geoJson([line({ treatment: 'Speed limit', ...properties })]), {});

  it.each([
    [{ speedKph: 30, lanes: 'many' }, 30],
    [{ speedMph: 20 }, 20 * 1.609344],
    [{ maxspeed: '20 mph' }, 20 * 1.609344],
  ])('is read from %j', async (properties, kph) =>
    expect((await limit(properties)).value.lines[0].speedKph).toBeCloseTo(kph, 2),
  );

  it.each([
    [{}, 'feature 1: the speed limit has no speed'],
    [{ speedKph: 'slow' }, '"slow" is not a plausible value'],
  ])('is refused with %j', async (properties, message) => expect(await refusal(limit(properties))).toContain(message));
});

describe('a correction', () => {
  it.each([
    [
      { widthM: '7,5', speedKph: 30, lanes: 0 },
      { widthM: 7.5, speedKph: 30 },
    ],
    [
      { width_ft: '24,5', maxspeed: '30 mph' },
      { widthM: expect.closeTo(7.47), speedKph: expect.closeTo(48.28) },
    ],
    [
      { speed: 20, width: 16 },
      { speedKph: expect.closeTo(32.19), widthM: 16 },
    ],
    [
      { 'lanes:forward': 2, lanes_back: 1, capacity: 1800 },
      { forwardLanes: 2, backwardLanes: 1, capacity: 1800 },
    ],
    [{ parking: 'None' }, { parkedSides: 0 }],
    [{ parking: 2 }, { parkedSides: 2 }],
  ])('sets %j', async (properties, values) => expect((await correctionOf(line(properties))).values).toEqual(values));

  it('describes a missing street', async () => {
    expect(await correctionOf(line({ highway: 'primary_link', name: 'Slip', oneway: -1 }))).toMatchObject({
      missing: { roadClass: 'primary', slipRoad: true, name: 'Slip', driving: 'backward' },
    });
  });

  it('is a roundabout if it is a ring, unless it is two-way', async () => {
    const ring = '-2.6 51.45, -2.6 51.4502, -2.6003 51.4501, -2.6 51.45';
    expect(await correctionOf(line({}, ring))).toMatchObject({ roundabout: 'left' });
    expect(await correctionOf(line({ oneway: 'no' }, ring))).not.toHaveProperty('roundabout');
  });

  it.each([
    [point({ name: 'Here' }), 'feature 1: the correction sets nothing'],
    [point({ control: 'lights?' }), '"lights?" is not a known value'],
    [point({ 'lanes:forward': 2 }), 'no forward or backward'],
    [line({ control: 'signal' }), 'a line cannot have a control'],
    [line({ lanes: 1.5 }), 'column "lanes": "1.5" is not a plausible value'],
    [line({ lanes: 2, 'lanes:forward': 2, 'lanes:backward': 1 }), 'not enough'],
    [line({ capacity: -5 }), '-5 is not a plausible value'],
    [line({ highway: 'river' }), '"river" is not a class'],
    [line({ oneway: 'north' }), '"north" is not a direction'],
  ])('is refused: %#', async (one, message) => expect(await refusal(correctionOf(one))).toContain(message));
});

it.skipIf(!hasRealData)("circles mend three of Bristol's lost roundabouts", async () => {
  const { map } = (await readStreets(real('cities/bristol/bristol.osm.pbf'), {})).value;
  // Each centre and radius, and the one-way entries and exits that end in the gap.
  const gaps: [LonLat, number, number][] = [
    [[-2.63574, 51.41846], 38, 8],
    [[-2.642, 51.43332], 30, 6],
    [[-2.75505, 51.47764], 20, 6],
  ];
  const circles = gaps.map(([[lon, lat], radiusM]) => {
    const angles = Array.from({ length: 25 }, (_, k) => (k * Math.PI) / 12);
    return feature(
      'LineString',
      angles.map((a) => [lon + (radiusM * Math.cos(a)) / 69_300, lat + (radiusM * Math.sin(a)) / 111_195]),
    );
  });
  const { corrections } = (await readScheme(geoJson(circles), {}, true)).value;
  const rings = withCorrections(map, corrections).map.streets.slice(map.streets.length);
  for (const [centre, , arms] of gaps) {
    const ring = rings.filter(({ line }) => distanceM(line[0], centre) < 100);
    const nodes = ring.map(({ from }) => from);
    expect(ring.map(({ to }) => to)).toEqual([...nodes.slice(1), nodes[0]]);
    const joined = map.streets.filter(
      ({ from, to, driving }) => driving === 'forward' && [from, to].some((node) => nodes.includes(node)),
    );
    expect(joined.length).toBeGreaterThanOrEqual(arms);
    // Clockwise: at its northernmost, it heads east.
    const line = ring.flatMap((street) => street.line.slice(1));
    const top = line.findIndex(([, lat]) => lat === Math.max(...line.map((place) => place[1])));
    expect(line[(top + 1) % line.length][0]).toBeGreaterThan(line.at(top - 1)![0]);
  }
});
