import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { points, real, sum } from '#inputs/files';
import { hasRealData, realData } from '#testing';
import { matchCounts, matchDrives, splitIntoStreets, type Match, type OnArcs, type Street } from '@modeshare/city';
import { readTable } from '@modeshare/formats';
import { headOf, lineLengthM, type LonLat } from '@modeshare/network';
import type { Role } from '@modeshare/tables';
import { readCounts } from '../counts.js';
import { readTimes } from '../times.js';
import { readWays } from '../ways.js';

const PEAK = { fromHour: 7, toHour: 10 };
const readMotor = (...given: Parameters<typeof readCounts>) =>
  readCounts(...given).then(({ value, notices }) => ({ value: value.motor, notices }));
const streetsOf = async (path: string) => splitIntoStreets((await readWays(real(path), {})).value.ways).streets;
const metres = (streets: Street[], { arcs, weights }: OnArcs) =>
  sum(arcs.map((arc, i) => weights[i] * streets[arc >> 1].lengthM));

function onArcs(match: Match): OnArcs {
  if ('reason' in match) throw new Error(match.reason);
  return match;
}

describe.skipIf(!hasRealData)('real observations on real streets', () => {
  it("GraphHopper's track takes the streets that GraphHopper's own test expects", async () => {
    const streets = await streetsOf('formats/gps-graphhopper/issue-70.osm.gz');
    const { value } = await readTimes(real('formats/gps-graphhopper/issue-70.gpx'), {}, PEAK);
    const match = onArcs(matchDrives(streets, value)[0]);
    expect([...new Set(match.arcs.map((arc) => streets[arc >> 1].name))]).toEqual([
      'Милана Видака',
      'Бранка Радичевића',
      'Здравка Челара',
    ]);
  });

  it.each(['1', '2'])("Stockholm's trace %s passes the nodes of FMM's route", async (id) => {
    const folder = 'formats/gps-fmm-stockholm';
    const rowIn = (name: string) =>
      readFileSync(realData(`${folder}/${name}`), 'utf8')
        .split('\n')
        .map((row) => row.split(';'))
        .find((row) => row[0] === id)!;
    const text = { type: 'text', aliases: [] } satisfies Role;
    const edges = (await readTable(real(`${folder}/edges.shp`), { fid: text, v: text }, {})).value;
    const theirs = rowIn('mr.txt')[2]
      .split(',')
      .map((fid) => edges.text('v')[edges.text('fid').indexOf(fid)]);

    // FMM takes the busway of Odengatan, so the column that closes it to cars is swapped for one that does not.
    const { ways } = (await readWays(real(`${folder}/edges.shp`), { columns: { access: 'tunnel' } })).value;
    const { streets, junctions } = splitIntoStreets(ways);
    const trace = points(/\((.*)\)/.exec(rowIn('trips.csv')[1])![1]).map(([lon, lat]): LonLat => [lon, lat]);
    const { arcs } = onArcs(matchDrives(streets, [{ id, points: trace, traced: true, minutes: 5, drives: 1 }])[0]);
    // The last edge is only partly driven, and its end is not passed.
    expect(
      arcs
        .slice(0, -1)
        .map((arc) => junctions[headOf(streets, arc)].id)
        .filter(Boolean),
    ).toEqual(theirs.slice(0, -1));
  });

  it("the Isle of Wight's counts on numbered roads find roads of those numbers", async () => {
    const streets = await streetsOf('cities/isle-of-wight/roads.geojson');
    const { value } = await readMotor(real('cities/isle-of-wight/dft_aadf_2018.geojson'), {}, PEAK);
    // With the roads' numbers held back, they check the choice made from position, class and flow.
    const matches = matchCounts(
      streets,
      value.map((count) => ({ ...count, road: '' })),
    ).map(onArcs);
    const numbered = value.flatMap(({ road }, i) =>
      /^[AB]\d/.test(road) ? [{ road, street: streets[matches[i].arcs[0] >> 1] }] : [],
    );
    expect(numbered.length).toBeGreaterThan(30);
    expect(numbered.filter(({ road, street }) => road === (street.ref ?? street.name)).length).toBeGreaterThan(
      0.95 * numbered.length,
    );
  });

  it("Bristol's counts each have an arc of their own, and its routes match or say why not", async () => {
    const streets = await streetsOf('cities/bristol/bristol.osm.pbf');
    const counts = (await readMotor(real('cities/bristol/dft_rawcount_local_authority_id_144_2023.csv'), {}, PEAK))
      .value;
    const arcs = matchCounts(
      streets,
      counts.filter(({ vehicles }) => vehicles > 0),
    ).flatMap((match) => onArcs(match).arcs);
    expect(new Set(arcs).size).toBe(77);

    const routes = real('cities/bristol/dim-journey-links.geojson');
    const drives = (await readTimes(real('cities/bristol/journey_times_hourly_sample.csv'), {}, PEAK, routes)).value;
    const matches = matchDrives(streets, drives);
    const ratios = matches.flatMap((match, i) =>
      'arcs' in match ? [metres(streets, match) / lineLengthM(drives[i].points)] : [],
    );
    expect(ratios.length).toBeGreaterThan(drives.length / 2);
    expect(sum(ratios) / ratios.length).toBeCloseTo(1, 1);
    // Route 10 goes through Temple Circus, which the extract lacks.
    expect(matches[drives.findIndex(({ id }) => id === '10')]).toEqual({ reason: expect.stringContaining('gap') });
  }, 60_000);
});
