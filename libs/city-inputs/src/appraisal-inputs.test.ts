import { UK_VALUES, valuesTable } from '@modeshare/appraisal';
import { writeCsv } from '@modeshare/tables';
import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, refusal } from '#inputs/files';
import { readCollisions } from './collisions.js';
import { readSchools } from './schools.js';
import { readValues } from './values.js';

describe('a table of values', () => {
  const written = Buffer.from(writeCsv(valuesTable(UK_VALUES))).toString();
  const read = (text, method = 'model') => readValues(file(text), {}, method);
  const without = (name) => written.replace(new RegExp(`\n${name},[^\n]*`), '');

  it('reads back as it was written, in any currency', async () => {
    expect((await read(written)).value).toEqual(UK_VALUES);
    const { value } = await read(written.replaceAll('GBP/', 'EUR / ').replace('EUR / hour', '€/Hour'));
    expect([value.currency, value.rows.find(({ name }) => name === 'commutingTime').unit]).toEqual(['EUR', 'EUR/hour']);
  });

  it('needs only the rows of its method', async () => {
    expect((await read(without('pathAmbience'))).value.rows).toHaveLength(UK_VALUES.rows.length - 1);
    expect(await refusal(read(without('pathAmbience'), 'toolkit'))).toContain(
      '1 row is missing: pathAmbience (GBP/minute)',
    );
  });

  it.each([
    [
      'commutingTime,15,GBP/hour',
      'commutingTime,0.25,GBP/minute',
      'has the unit "GBP/minute", and must have "GBP/hour"',
    ],
    ['vehicleTime,18,GBP/hour', 'vehicleTime,18,EUR/hour', 'has the unit "EUR/hour", and must have "GBP/hour"'],
    [
      '\ndiscountRate,0.035',
      '\ndiscountRate,3.5',
      'discountRate has 3.5, and must be from -0.1 to 0.3. Write 3.5% as 0.035',
    ],
    ['\nlifeYear,92240', '\nlifeYear,', 'lifeYear has no value'],
    ['\nlifeYear,', '\nlifeYeer,', 'there is no value "lifeYeer". Did you mean'],
    ['\nupkeep,0.01', '\nupkeep,0.1', 'outside its own range of 0.005 to 0.03'],
    ['\nperiodYears,20', '\nperiodYears,20.5', 'must be a whole number'],
    ['\notherTime,', '\ncommutingTime,', 'commutingTime is given twice'],
  ])('is refused with %j as %j', async (right, wrong, message) => {
    expect(await refusal(read(written.replace(right, wrong)))).toMatch(new RegExp(`row \\d+: .*${message}`));
  });
});

describe('collisions', () => {
  it("are read from STATS19's columns and codes", async () => {
    const text =
      'longitude,latitude,collision_severity,number_of_casualties,date\n-2.5,51.4,1,3,25/03/2021\n-2.6,51.5,3,1,02/11/2022\n,,2,1,02/11/2022';
    const { value, notices } = await readCollisions(file(text), {});
    expect(value).toEqual([
      { place: [-2.5, 51.4], severity: 'fatal', casualties: 3, year: 2021 },
      { place: [-2.6, 51.5], severity: 'slight', casualties: 1, year: 2022 },
    ]);
    expect(kinds(notices).filter((kind) => kind.startsWith('warning'))).toHaveLength(1);
  });

  it('are read from a layer, less those with no injury', async () => {
    const points = [
      ['Non-Fatal Injury', 'Yes'],
      ['Major', ''],
      ['Property damage only', 'Yes'],
    ].map(([severity, cyclist]) => feature('Point', [-79.4, 43.7], { severity, cyclist }));
    const { value } = await readCollisions(geoJson(points), {});
    expect(value.map(({ severity, hasCycle }) => [severity, hasCycle])).toEqual([
      ['slight', true],
      ['serious', false],
    ]);
  });

  it('are refused with no severity, or one that is not known', async () => {
    expect(await refusal(readCollisions(file('lon,lat\n-2.5,51.4'), {}))).toContain('--column severity=HEADER');
    expect(await refusal(readCollisions(file('lon,lat,severity\n-2.5,51.4,bad'), {}))).toContain(
      '"bad" is no severity',
    );
  });
});

it('schools are added up in the zones that they are nearest to, with their pupils or a usual number', async () => {
  const zones = [0, 0.01].map((lon, z) => ({ id: String(z), name: '', centre: [lon, 50], rings: [] }));
  const places = async (text) => (await readSchools(file(text), {}, zones)).value.map(({ schools }) => schools);
  expect(await places('lon,lat,pupils\n0.001,50,200\n0.002,50,120\n5,50,999')).toEqual([320, 0]);
  expect(await places('lon,lat\n0.009,50')).toEqual([0, 350]);
  expect(await refusal(places('lon,lat\n5,50'))).toContain('in no zone');
});
