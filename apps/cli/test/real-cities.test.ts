import { hasRealData, realData } from '#testing';
import { describe, expect, test } from 'vitest';
import { workplace } from './run.js';

const { summary } = workplace();

// Each total is that of the OD file, as its source gives it.
describe.skipIf(!hasRealData)('real cities run as they are', () => {
  test.each([
    ['bristol', 'bristol.osm.pbf', 'zones.geojson', 'od.csv', 8, 238_805],
    ['burnley', 'burnley.osm.gz', 'msoa_lon_lat.shp', 'flows_city.csv', 5, 16_012],
    ['isle-of-wight', 'roads_bng.geojson', 'zones.geojson', 'od.csv', 8, 42_139],
  ])(
    '%s',
    async (city, network, zones, od, budgetKm, trips) => {
      const files = Object.entries({ network, zones, od }).flatMap(([flag, name]) => [
        `--${flag}`,
        realData(`cities/${city}/${name}`),
      ]);
      const plan = await summary([
        'plan',
        ...files,
        '--budget',
        `${budgetKm}km`,
        '--max-delay',
        '10%',
        '--effort',
        '0.1',
        '--phases',
        '1',
        '--out',
        city,
      ]);
      expect(plan.leftOut.reduce((all, row) => all + row.trips, plan.before.trips)).toBe(trips);
      expect(plan.before.trips).toBeGreaterThan(trips / 2);
      expect(plan.lengthKm).toBeLessThanOrEqual(budgetKm);
      expect(plan.worstDelay).toBeLessThanOrEqual(0.1);
      expect(plan.relativeGap).toBeLessThanOrEqual(1e-6);
      expect(plan.upperBound).toBeGreaterThan(plan.after.cyclists);
      expect([plan.narrowKm, plan.routes.length <= budgetKm, plan.spentKm > 0.8 * budgetKm]).toEqual([0, true, true]);
      for (const { stress, joins, joinsExisting } of plan.routes)
        expect([stress <= 2, plan.routes.length === 1 || joins.length > 0 || joinsExisting]).toEqual([true, true]);

      const evaluated = await summary([
        'evaluate',
        ...files,
        '--lanes',
        `${city}/plan.geojson`,
        '--out',
        `${city}-again`,
      ]);
      expect([evaluated.after, evaluated.lengthKm, evaluated.worstDelay]).toEqual([
        plan.after,
        plan.lengthKm,
        plan.worstDelay,
      ]);

      // Kraus and Koch (2021) measured at most 48% more cycling from 11.5 km of new lanes, in cities of Bristol's size and more.
      // A kilometre is far more of a small place's network, and a forecast beyond their range must say so.
      const rise = plan.after.cyclists / plan.before.cyclists - 1;
      expect([rise > 0, plan.warnings.some((text) => text.includes('Kraus and Koch'))]).toEqual([true, rise > 0.48]);
      if (city === 'bristol') expect(rise / plan.lengthKm).toBeLessThan(0.48 / 11.5);
    },
    400_000,
  );

  test("Bristol's counts of cyclists are ranked better than by chance, with its hills and no fitting", async () => {
    const files = {
      network: 'bristol.osm.pbf',
      zones: 'zones.geojson',
      od: 'od.csv',
      elevations: 'dem.tif',
      'check-counts': 'dft_rawcount_local_authority_id_144_2023.csv',
    };
    const flags = Object.entries(files).flatMap(([flag, name]) => [`--${flag}`, realData(`cities/bristol/${name}`)]);
    const { sites, rankCorrelation } = (await summary(['calibrate', ...flags, '--out', 'cyclists'])).validation.cycling
      .checked;
    // Six of the 40 sites are on motorways. The bound is the one-sided 1% point of Spearman's coefficient.
    expect(sites).toBe(34);
    expect(rankCorrelation).toBeGreaterThan(2.33 / Math.sqrt(sites - 1));
  }, 200_000);
});
