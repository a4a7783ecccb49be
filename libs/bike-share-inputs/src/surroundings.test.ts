import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { findingsFor, openSource } from '@modeshare/formats';
import { readStationChanges } from './changes.js';
import { readDistricts } from './districts.js';
import { readPlaces } from './places.js';
import { readResidents } from './residents.js';

const SQUARE = [points('1 50, 3 50, 3 52, 1 52, 1 50')];
const brief = ({ value }) => value.map(({ category, place, weight }) => `${category} ${place} ${weight}`);

describe('places', () => {
  it("keep a user's categories, and count a station of several lines once", async () => {
    const table =
      'name,category,lat,lon,weight\nA,Metro,50,1,\nA,Metro,50.002,1,\nA,Metro,51,1,\nB,Hotel,50,2,3\nB,Hotel,50,2,\nC,x,,,';
    const reading = await readPlaces(file(table), {});
    expect(brief(reading)).toEqual(['rail 1,50.001 1', 'rail 1,51 1', 'hotel 2,50 3', 'hotel 2,50 1']);
    expect(kinds(reading.notices)).toEqual(['warning places-unusable', 'note stops-joined']);
  });

  it("come from OpenStreetMap's nodes and ways, and from its tags in GeoJSON", async () => {
    const corners = SQUARE[0].slice(1).map(([lon, lat], i) => `<node id="${i + 1}" lon="${lon}" lat="${lat}"/>`);
    const xml = `<osm>${corners.join('')}<node id="8" lon="5" lat="50"><tag k="amenity" v="pub"/></node>
      <node id="9" lon="6" lat="50"><tag k="amenity" v="bench"/></node>
      <way id="1">${[1, 2, 3, 4, 1].map((id) => `<nd ref="${id}"/>`).join('')}<tag k="leisure" v="park"/></way></osm>`;
    const layer = geoJson([
      feature('Point', [5, 50], { amenity: 'pub' }),
      feature('Point', [6, 50], { amenity: 'bench' }),
      feature('Polygon', SQUARE, { leisure: 'park' }),
    ]);
    for (const files of [file(xml), layer])
      expect(brief(await readPlaces(files, {}))).toEqual(['bar 5,50 1', 'park 2,51 1']);
  });
});

it('reads residents as areas or points, less those that are not known', async () => {
  const layer = geoJson([feature('Polygon', SQUARE, { POP2020: 120 }), feature('Point', [1, 50], { POP2020: -9999 })]);
  const { value, notices } = await readResidents(layer, {});
  expect([value, kinds(notices)]).toEqual([
    [{ centre: [2, 51], rings: SQUARE, people: 120 }],
    ['warning residents-unusable'],
  ]);
  expect((await readResidents(file('lat;lon;Population\n50,5;1,5;7'), {})).value).toEqual([
    { centre: [1.5, 50.5], rings: [], people: 7 },
  ]);
  expect(await refusal(readResidents(file('lat,lon,density\n50,1,7'), {}))).toContain('--column residents=');
});

it('reads districts by their own column', async () => {
  const { value } = await readDistricts(geoJson([feature('Polygon', SQUARE, { fid: 1, District: 'North' })]), {});
  expect(value).toEqual([{ id: 'North', name: 'North', centre: [2, 51], rings: SQUARE }]);
});

describe('openings and closures', () => {
  const stations = ['Smithfield', 'Grand Canal Dock'].map((name, i) => ({
    id: `${i + 7}`,
    name,
    place: [-6.27, 53.34],
  }));
  const read = (text) => readStationChanges(file(text), {}, stations);

  it('are told by a column, or by whether a row has a place', async () => {
    const expected = [{ open: { id: 'new-1', name: 'Zoo', place: [-6.3, 53.35] } }, { close: 1 }, { close: 0 }];
    expect((await read('id,name,lat,lon\n,Zoo,53.35,-6.3\n,GRAND_CANAL_DOCK,,\n7,,,')).value).toEqual(expected);
    expect(
      (await read('action,name,lat,lon\nOpen,Zoo,53.35,-6.3\nclose,8,53.34,-6.27\nremove,smithfield,,')).value,
    ).toEqual(expected);
  });

  it('give all their faults at once', async () => {
    const message = await refusal(
      read('action,id,lat,lon\nclose,Smithfeld,,\nopen,,,\nopen,7,53.3,-6.3\nopen,,-6.3,53.3\nmove,8,,'),
    );
    expect(message.split('\n\n')).toEqual(
      [
        /row 2.*\n.*Did you mean "Smithfield"/,
        /row 3.*no place/,
        /row 4.*already/,
        /row 5.*\n.*swapped/,
        /row 6.*"move"/,
      ].map((fault) => expect.stringMatching(fault)),
    );
  });
});

describe.skipIf(!hasRealData)('real files', () => {
  it('finds the same tagged nodes in PBF as in XML', async () => {
    const signals = async (path) => {
      const files = real(`cities/burnley/${path}`);
      const source = await openSource(files, {}, {}, findingsFor(files));
      return (await source.load({ isPlace: (tags) => tags.get('highway') === 'traffic_signals' })).places;
    };
    const fromXml = await signals('burnley.osm.gz');
    expect(fromXml).toHaveLength(26);
    expect(await signals('burnley.osm.pbf')).toEqual(fromXml);
  });

  it('gives one place for each station of the Paris Metro', async () => {
    const { value } = await readPlaces(real('bikeshare/paris-2024-11/rail_stations_idf.csv'), {});
    expect([value.length, [...new Set(value.map(({ category }) => category))]]).toEqual([302, ['rail']]);
  });
});

it("adds up a place's groups of residents, and asks about its years", async () => {
  const read = (header, one, other) =>
    readResidents(
      file(
        `lon,lat,${header},population\n10.7,59.9,${one},5\n10.7,59.9,${other},5\n10.8,59.9,${one},7\n10.8,59.9,${other},9`,
      ),
      {},
    );
  expect((await read('sex', 'f', 'm')).notices).toMatchObject([{ level: 'warning', kind: 'residents-added' }]);
  expect(await refusal(read('year', 2011, 2021))).toContain('a row for each "year": "2011", "2021"');
  expect(await refusal(read('sex', 'f', 'Total'))).toContain('--where');
});
