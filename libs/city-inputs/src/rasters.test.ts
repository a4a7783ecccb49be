import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { file, gisFile, kinds, refusal } from '#inputs/files';
import { ASCII_GRID } from '#inputs/samples';
import type { InputFile } from '@modeshare/files';
import { readElevations } from './elevations.js';

async function spotsOf(files: InputFile[], options = {}) {
  const { lon, lat, metres } = (await readElevations(files, options)).value;
  return Array.from(metres, (height, k) => [lon[k], lat[k], height]);
}

/** Its only cell is centred on x, y. */
const oneCell = (x: number, y: number) =>
  file(`ncols 1\nnrows 1\nxllcenter ${x}\nyllcenter ${y}\ncellsize 10\n100\n`, 'g.asc');

it('a GeoTIFF has its system, scale, offset and mark for no data', async () => {
  // As gdaltransform gives the cells' centres.
  expect(await spotsOf(gisFile('terrain.tif'))).toEqual([
    [2.9991013, 0.0009047, 6],
    [3, 0.0009047, 11],
    [3.0008987, 0.0009047, 16],
    [2.9991013, 0, 21],
    [3, 0, 26],
  ]);
});

it('an ASCII grid loses its cells with no data, declared or not, and counts them', async () => {
  expect(await spotsOf(file(ASCII_GRID))).toEqual([
    [1.25, 50.75, 10],
    [1.75, 50.75, 20.5],
  ]);
  const said = (await readElevations(file(ASCII_GRID), {})).notices.map(({ message }) => message).join();
  expect(said).toMatch(/1 cell with no data[^]*below -450 m/);
});

it.each([
  ['UTF-16', Buffer.from(`\ufeff${ASCII_GRID}`, 'utf16le')],
  ['NA for no data', ASCII_GRID.replace('NODATA_value 0\n', '').replace('0 -9999', 'NA NA')],
  ["a float's least value for no data", ASCII_GRID.replace(/(?<=value |\n)0/g, '-3.4028234663852886e+38')],
])('an ASCII grid may have %s', async (_, content) => {
  expect((await spotsOf(file(content))).map(([, , height]) => height)).toEqual([10, 20.5]);
});

it('a grid takes its system from its .prj, in a zip too, or else from --crs', async () => {
  const files = [...oneCell(500000, 0), ...file('Projection UTM\nZone 31\nDatum WGS84\nUnits METERS\n', 'g.prj')];
  const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));
  expect(await spotsOf(file(zip))).toEqual([[3, 0, 100]]);
  expect(await refusal(spotsOf(oneCell(500000, 0)))).toContain('--crs');
  expect(await spotsOf(oneCell(500000, 0), { crs: '32631' })).toEqual([[3, 0, 100]]);
});

it('a grid in feet is asked for the unit of its heights', async () => {
  const [files, crs] = [oneCell(984250, 0), 'EPSG:2263'];
  expect(await refusal(spotsOf(files, { crs }))).toContain('--column elevation-ft=');
  const columns = { 'elevation-ft': 'elevation' };
  expect(await spotsOf(files, { crs, columns })).toEqual([[-74, 40.1666667, 30.48]]);
});

it('a large grid is thinned, and each height stays in its place', async () => {
  const side = 1501;
  const rows = Array.from({ length: side }, (_, row) =>
    Array.from({ length: side }, (_, column) => column + 2 * row).join(' '),
  );
  const grid = `ncols ${side}\nnrows ${side}\nxllcenter 0\nyllcenter -1.5\ncellsize 0.001\n${rows.join('\n')}`;
  const { value, notices } = await readElevations(file(grid), {});
  expect(kinds(notices)).toContain('warning raster-thinned');
  expect(value.metres).toHaveLength(750 ** 2);
  expect(value.metres.every((height, k) => Math.abs(1000 * value.lon[k] - 2000 * value.lat[k] - height) < 1e-6)).toBe(
    true,
  );
});

it('a picture is refused, as is a raster that is cut short', async () => {
  expect(await refusal(spotsOf(gisFile('picture.tif')))).toContain('not one band of heights');
  expect(await refusal(spotsOf(file(gisFile('terrain.tif')[0].bytes.subarray(0, -8))))).toContain('cut short');
  expect(await refusal(spotsOf(file(ASCII_GRID.slice(0, -8))))).toContain('cut short');
});
