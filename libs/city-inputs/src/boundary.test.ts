import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, refusal } from '#inputs/files';
import { readBoundary } from './boundary.js';
import { readScheme } from './scheme-layer.js';

const RING = points('-2.6 51.4, -2.5 51.4, -2.5 51.5, -2.6 51.4');

describe('a boundary', () => {
  it('is its polygons and its closed lines, and says what it leaves out', async () => {
    const shapes = [feature('Polygon', [RING]), feature('LineString', RING), feature('Point', RING[0])];
    const { value, notices } = await readBoundary(geoJson(shapes), {});
    expect([value, kinds(notices)]).toEqual([[[RING], [RING]], ['warning boundary-shapes']]);
  });

  it('can be a table of well-known text', async () => {
    const table = file('name,wkt\nCity,"POLYGON ((-2.6 51.4, -2.5 51.4, -2.5 51.5, -2.6 51.4))"');
    expect((await readBoundary(table, {})).value).toEqual([[RING]]);
  });

  it('is refused with no area', async () => {
    expect(await refusal(readBoundary(geoJson([feature('LineString', RING.slice(1))]), {}))).toMatch(/no polygons/);
    expect(await refusal(readBoundary(file('name,people\nCity,5'), {}))).toMatch(/as one or more polygons/);
  });
});

describe("the room for a scheme's tracks", () => {
  const track = (properties) => geoJson([feature('LineString', RING.slice(0, 2), properties)]);

  it.each([
    [
      { treatment: 'track', wideningM: 1.5, removesParking: true },
      { wideningM: 1.5, removesParking: true },
    ],
    [
      { WIDENINGM: '1.5', removesPar: 'Yes' },
      { wideningM: 1.5, removesParking: true },
    ],
    [{ treatment: 'track', wideningM: 0, removesParking: 0 }, {}],
  ])('is read from %j', async (properties, room) => {
    const [{ wideningM, removesParking }] = (await readScheme(track(properties), {})).value.lines;
    expect({ wideningM, removesParking }).toEqual(room);
  });

  it('is refused if it is not a width, or not yes or no', async () => {
    const message = await refusal(
      readScheme(track({ treatment: 'track', wideningM: 150, removesParking: 'some' }), {}),
    );
    expect(message).toMatch(/150 is not a plausible value[^]*"some" is neither yes nor no/);
  });
});
