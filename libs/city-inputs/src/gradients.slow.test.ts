import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { real, refusal } from '#inputs/files';
import { hasRealData, realData } from '#testing';
import { meanGradient, Terrain, withGradients } from '@modeshare/city';
import { lineLengthM } from '@modeshare/network';
import { dot, mean, sum } from '@modeshare/numerics';
import { readElevations } from './elevations.js';
import { readStreets } from './streets.js';

function correlation(one: number[], other: number[]): number {
  const [x, y] = [one, other].map((values) => values.map((value) => value - mean(values)));
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

describe.skipIf(!hasRealData)("Lisbon's streets", () => {
  it('have the slopes that ropensci/slopes publishes for them', async () => {
    const path = 'cities/lisbon/centre_streets_slopes.geojson';
    const [dem] = real('cities/lisbon/dem_centre_10m.tif');
    expect(await refusal(readElevations([dem], {}))).toContain('--crs');
    const { value: elevations } = await readElevations([{ ...dem, name: `${dem.name}:EPSG:3763` }], {});
    const { map } = (await readStreets(real(path), {})).value;
    const { streets } = withGradients(map, elevations).map;

    const { features } = JSON.parse(readFileSync(realData(path), 'utf8'));
    const theirs = features.map(({ properties }) => properties.Avg_Slope);
    const ours = features.map(({ properties }) => {
      const parts = streets.filter(({ id, gradients }) => gradients && id.split('/')[0] === `${properties.OBJECTID}`);
      const lengths = parts.map(({ lengthM }) => lengthM);
      return dot(lengths, parts.map(meanGradient)) / sum(lengths);
    });
    expect(correlation(ours, theirs)).toBeGreaterThan(0.95);

    // The published slopes are not simply the raster's, so the yardstick is its climb from each vertex to the next.
    const terrain = new Terrain(elevations);
    const plain = features.map(({ geometry: { coordinates } }) => {
      const heights = terrain.heightsAt(coordinates);
      return (100 * sum(heights.slice(1).map((to, k) => Math.abs(to - heights[k])))) / lineLengthM(coordinates);
    });
    const errorOf = (slopes: number[]) =>
      mean(slopes.flatMap((slope, k) => (isNaN(plain[k]) ? [] : Math.abs(slope - theirs[k]))));
    expect(errorOf(ours)).toBeLessThan(errorOf(plain));
  });
});
