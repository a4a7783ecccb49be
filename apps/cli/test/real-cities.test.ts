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
      expect(plan.relativeGap).toBeLessThanOrEqual(1e-10);
      expect(plan.gain.drawnByLanes).toBeGreaterThan(0);
      expect(plan.upperBound).toBeGreaterThan(plan.after.cyclists);

      const evaluate = (model) =>
        summary([
          'evaluate',
          ...files,
          '--lanes',
          `${city}/plan.geojson`,
          '--model',
          model,
          '--out',
          `${city}-${model}`,
        ]);
      const evaluated = await evaluate('paper');
      expect([evaluated.after, evaluated.lengthKm, evaluated.worstDelay]).toEqual([
        plan.after,
        plan.lengthKm,
        plan.worstDelay,
      ]);

      const full = await evaluate('full');
      expect(full.before.trips).toBeGreaterThan(plan.before.trips);
      expect(full.relativeGap).toBeLessThanOrEqual(1e-6);
      // Kraus and Koch (2021) measured at most 48% more cycling from 11.5 km of new lanes.
      const rise = full.gain.drawnByLanes / full.before.cyclists;
      expect([rise > 0, rise / full.lengthKm < 0.48 / 11.5]).toEqual([true, true]);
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
