import { readFileSync } from 'node:fs';
import { hasRealData, realData } from '#testing';
import { describe, expect, test } from 'vitest';
import { propensityToCycle } from './propensity.js';

describe.skipIf(!hasRealData)("the Propensity to Cycle Tool's published figures", () => {
  test.each([
    ['bristol', 'dist_fast', 'av_incline_fast', 100],
    ['isle-of-wight', 'rf_dist_km', 'rf_avslope_perc', 1],
  ])('follow from its own routes in %s', (city, distance, slope, toPerCent) => {
    const [headers, ...lines] = readFileSync(realData(`cities/${city}/pct_routes.csv`), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    // Each row has both directions, and the tool keeps today's cyclists in either. So only a row with none shows the equation alone.
    const rows = lines
      .map((cells) => Object.fromEntries(headers.map((name, k) => [name, Number(cells[k])])))
      .filter(({ bicycle }) => bicycle === 0);
    expect(rows.length).toBeGreaterThan(20);
    for (const [scenario, column] of Object.entries({
      governmentTarget: 'govtarget_slc',
      goDutch: 'dutch_slc',
      ebike: 'ebike_slc',
    })) {
      const errors = rows.map(
        (row) => row.all * propensityToCycle(scenario, row[distance], toPerCent * row[slope]) - row[column],
      );
      // The files round their figures, their distances and their gradients.
      expect(Math.max(...errors.map(Math.abs)), scenario).toBeLessThan(0.13);
    }
  });
});
