import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { readElevations } from './elevations.js';
import { readOrigins } from './origins.js';
import { readRides } from './rides.js';
import { readTrips } from './trips.js';
import { readZoneTraits } from './zone-traits.js';

const column = (...values) => Float64Array.from(values);

const TRAITS = `GEOID,Median household income,Car ownership,Population,Stations,Parks,poi_museum
007,"$52,000",71,4000,3,1,0
7,-666666666,40,2500,,0,2
lake,,,,,,`;

describe('zone traits', () => {
  it('reads each kind, with what is withheld or empty as not known', async () => {
    const { value, notices } = await readZoneTraits(file(TRAITS), {});
    expect(value).toEqual({
      id: ['007', '7'],
      income: column(52_000, NaN),
      carOwnership: column(0.71, 0.4),
      population: column(4000, 2500),
      stations: column(3, NaN),
      pointsOfInterest: [
        { kind: 'park', counts: column(1, 0) },
        { kind: 'museum', counts: column(0, 2) },
      ],
    });
    expect(kinds(notices)).toEqual([
      'warning missing-codes',
      'note decimal-mark',
      'note empty-traits',
      'note ownership-percent',
    ]);
  });

  it("finds a layer's key by the study's ids, and keeps a repeated zone once", async () => {
    const zone = (id, ward, density) => feature('Point', [0, 0], { id, ward, density });
    const { value } = await readZoneTraits(geoJson([zone(1, 'A', 5), zone(2, 'B', 6), zone(3, 'A', 5)]), {}, [
      'A',
      'B',
    ]);
    expect(value).toEqual({ id: ['A', 'B'], density: column(5, 6) });
  });

  it.each([
    ['zone,income\nA,1\nA,2', 'row 3, column "income": zone "A" has another value in row 2'],
    ['zone,colour\nA,red', 'none is a trait'],
    ['zone,stations\nA,-1', 'is below 0'],
    ['zone,car ownership\nA,1200', 'neither a share nor a percentage'],
    ['zone,income', 'no rows'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(readZoneTraits(file(text), {}))).toContain(message);
  });

  it.skipIf(!hasRealData)("reads Chicago's community profiles", async () => {
    const { value } = await readZoneTraits(real('cities/chicago/ReferenceCCAProfiles20162020.csv'), {});
    expect([value.id.length, value.id[0], value.population[0], value.income[0]]).toEqual([
      77,
      '14',
      49_280,
      69397.59036,
    ]);
  });
});

describe('elevations', () => {
  it('converts feet, and counts the rows that have no height or place', async () => {
    const text = 'lon,lat,Elevation (ft)\n-87.6,41.8,100\n-87.7,41.8,-9999\n,41.9,5\n-87.7,41.9,';
    const { value, notices } = await readElevations(file(text), {});
    expect(value.spots).toEqual({ lon: column(-87.6), lat: column(41.8), metres: column(30.48) });
    expect(notices.map(({ message }) => /left out \d of 4/.exec(message)[0])).toEqual([
      'left out 2 of 4',
      'left out 1 of 4',
    ]);
  });

  it('reads points and the vertices of contours', async () => {
    const layer = geoJson([
      feature('Point', [1, 2], { ele: 7 }),
      feature('LineString', points('3 4, 5 6'), { ele: 10 }),
    ]);
    expect((await readElevations(layer, {})).value.spots).toEqual({
      lon: column(1, 3, 5),
      lat: column(2, 4, 6),
      metres: column(7, 10, 10),
    });
  });

  it('names the columns that it lacks', async () => {
    expect(await refusal(readElevations(file('station_id,elevation\n1,44'), {}))).toContain(
      '--column height-lon=HEADER',
    );
  });
});

const RIDES = `ride_id,started_at,start_lat,start_lng,end_lat,end_lng
a,2023-06-05 06:00:00,41.9,-87.6,41.8,-87.7
b,2023-06-06 09:59:59,41.90001,-87.6,41.8,-87.7
c,2023-06-06 08:00:00,41.8,-87.7,41.9,-87.6
late,2023-06-06 10:00:00,41.9,-87.6,41.8,-87.7
saturday,2023-06-10 08:00:00,41.9,-87.6,41.8,-87.7
lost,2023-06-06 08:00:00,41.9,-87.6,,
loop,2023-06-06 08:00:00,41.9,-87.6,41.9,-87.6`;

describe('rides', () => {
  it('counts weekday mornings by pair of places, and accounts for the rest', async () => {
    const { value, notices } = await readRides(file(RIDES), {});
    const places = points('-87.6 41.9, -87.7 41.8');
    expect(value).toEqual({ from: places, to: places.toReversed(), count: column(2, 1) });
    expect(notices.map(({ message }) => /left out \d of 7/.exec(message)[0])).toEqual([
      'left out 1 of 7',
      'left out 3 of 7',
    ]);
  });

  it('asks for the zone of times in UTC, and then uses the local clock', async () => {
    const text =
      'started_at,start_station_latitude,start_station_longitude,end_station_latitude,end_station_longitude\n' +
      '2022-06-06 04:30:00+00:00,59.9,10.7,59.8,10.8\n2022-06-06 08:30:00+00:00,59.8,10.8,59.9,10.7';
    expect(await refusal(readRides(file(text), {}))).toContain('--time-zone');
    expect((await readRides(file(text), { timeZone: 'Europe/Oslo' })).value.from).toEqual([[10.7, 59.9]]);
  });

  it('takes counts with no times, and refuses stations with no coordinates', async () => {
    const { value, notices } = await readRides(file('from_lon,from_lat,to_lon,to_lat,rides\n1,2,3,4,5\n1,2,3,4,6'), {});
    expect([[...value.count], kinds(notices)]).toEqual([[11], ['note rides-untimed']]);
    expect(await refusal(readRides(file('from_station_id,to_station_id\n1,2'), {}))).toContain("stations' coordinates");
  });

  it.skipIf(!hasRealData)("reads Jersey City's trips", async () => {
    const { value } = await readRides(real('bikeshare/trips/JC-202102-citibike-tripdata.csv'), {});
    // Counted with Python's csv and datetime.
    expect(sum(value.count)).toBe(503);
  });
});

const ORIGINS = 'zone,commuters,bicycle,car driver,jobs\n01,100,5,60,20\n02,50,1,30,\n01,10,1,2,3\nTotal,160,7,92,23';

describe('origins', () => {
  it('gives a row for each zone, with no destination', async () => {
    const { value, notices } = await readOrigins(file(ORIGINS), {});
    expect(value).toEqual({
      origin: ['01', '02'],
      destination: ['', ''],
      trips: column(110, 50),
      cyclists: column(6, 1),
      drivers: column(62, 30),
      jobs: column(23, 0),
    });
    expect(kinds(notices)).toEqual(['note rows-not-data', 'warning empty-jobs', 'note repeated-pairs']);
  });

  it.each([
    ['origin,destination,trips\n1,2,3', 'Give it as --od'],
    ['zone,trips,cyclists\n1,3,40', '40 cyclists, but only 3 trips'],
    ['zone,jobs\n1,3', '--column trips=HEADER'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(readOrigins(file(text), {}))).toContain(message);
  });
});

describe('transit times', () => {
  it('are averaged by trips over a repeated pair, and unknown where empty or 0', async () => {
    const { value } = await readTrips(file('o,d,all,Transit time (min)\n1,2,30,20\n1,2,10,40\n1,2,99,\n2,1,5,0'), {});
    expect(value.transitMinutes).toEqual(column(25, NaN));
  });

  it('are never counted as trips, nor taken in another unit', async () => {
    expect((await readTrips(file('o,d,bike,car,transit (min)\n1,2,1,2,30'), {})).value.trips).toEqual(column(3));
    expect(await refusal(readTrips(file('o,d,all,transit time (s)\n1,2,3,900'), {}))).toContain('not in minutes');
  });
});
