import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { file, gisFile, kinds, points, refusal } from '#inputs/files';
import { ASCII_GRID } from '#inputs/samples';
import { Terrain } from '@modeshare/city';
import type { InputFile } from '@modeshare/files';
import { readElevations } from './elevations.js';

const terrainOf = async (files: InputFile[], options = {}) => new Terrain((await readElevations(files, options)).value);

/** To the centimetre, at places such as "0 0, 1 0". */
async function heights(files: InputFile[], places = '0 0', options = {}) {
  const terrain = await terrainOf(files, options);
  return points(places).map(([lon, lat]) => Number(terrain.heightsAt([[lon, lat]])[0].toFixed(2)) + 0);
}

/** Its only cell is centred on x, y. */
const oneCell = (x: number, y: number, name = 'g.asc') =>
  file(`ncols 1\nnrows 1\nxllcenter ${x}\nyllcenter ${y}\ncellsize 10\n100\n`, name);

it('a GeoTIFF has its system, scale, offset and mark for no data', async () => {
  // As gdaltransform gives the cells' centres.
  const centres = '2.9991013 0.0009047, 3 0.0009047, 3.0008987 0.0009047, 2.9991013 0, 3 0, 3.0008987 0';
  expect(await heights(gisFile('terrain.tif'), centres)).toEqual([6, 11, 16, 21, 26, NaN]);
});

const CENTRES = '1.25 50.75, 1.75 50.75, 1.25 50.25, 1.75 50.25';

it('an ASCII grid has gaps where it has no data, declared or not, and counts them', async () => {
  expect(await heights(file(ASCII_GRID), CENTRES)).toEqual([10, 20.5, NaN, NaN]);
  const said = (await readElevations(file(ASCII_GRID), {})).notices.map(({ message }) => message).join();
  expect(said).toMatch(/1 cell with no data[^]*below -450 m/);
});

it.each([
  ['UTF-16', Buffer.from(`\ufeff${ASCII_GRID}`, 'utf16le')],
  ['NA for no data', ASCII_GRID.replace('NODATA_value 0\n', '').replace('0 -9999', 'NA NA')],
  ["a float's least value for no data", ASCII_GRID.replace(/(?<=value |\n)0/g, '-3.4028234663852886e+38')],
])('an ASCII grid may have %s', async (_, content) => {
  expect(await heights(file(content), CENTRES)).toEqual([10, 20.5, NaN, NaN]);
});

it('a grid takes its system from its .prj, in a zip too, or else from --crs', async () => {
  const files = [...oneCell(500000, 0), ...file('Projection UTM\nZone 31\nDatum WGS84\nUnits METERS\n', 'g.prj')];
  const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));
  expect(await heights(file(zip), '3 0')).toEqual([100]);
  expect(await refusal(terrainOf(oneCell(500000, 0)))).toContain('--crs');
  expect(await heights(oneCell(500000, 0), '3 0', { crs: '32631' })).toEqual([100]);
});

it('each tile may have its own system, after its name, and there may be spot heights too', async () => {
  const tiles = [
    ...oneCell(500000, 0, 'a.asc:EPSG:32631'),
    ...file('lon,lat,z\n20,0,7'),
    ...oneCell(500000, 0, 'b.asc'),
    ...file('Projection UTM\nZone 32\nDatum WGS84\nUnits METERS\n', 'b.prj'),
  ];
  expect(await heights(tiles, '3 0, 9 0, 15 0, 20 0')).toEqual([100, 100, NaN, 7]);
});

it('a tile with no heights is refused only if there is no other', async () => {
  const sea = file(ASCII_GRID.replace('10 20.5', '0 0'), 'sea.asc');
  expect(await refusal(heights(sea))).toContain('none of its cells has a height');
  expect(await heights([...sea, ...file(ASCII_GRID)], '1.25 50.75')).toEqual([10]);
});

it('a grid in feet is asked for the unit of its heights', async () => {
  const [files, crs] = [oneCell(984250, 0), 'EPSG:2263'];
  expect(await refusal(terrainOf(files, { crs }))).toContain('--column elevation-ft=');
  const columns = { 'elevation-ft': 'elevation' };
  expect(await heights(files, '-74 40.1666667', { crs, columns })).toEqual([30.48]);
});

it.each([1, 1.25])('a grid of %d m is thinned, and each height stays in its place out to the edges', async (cellM) => {
  const side = 203;
  const rows = Array.from({ length: side }, (_, row) =>
    Array.from({ length: side }, (_, column) => column + 2 * row).join(' '),
  );
  const grid = `ncols ${side}\nnrows ${side}\nxllcenter 1000\nyllcenter 0\ncellsize ${cellM}\n${rows.join('\n')}`;
  // On the equator, Web Mercator has this many metres to a degree each way.
  const place = (column: number, row: number) =>
    [1000 + column * cellM, (side - 1 - row) * cellM].map((metres) => metres / 111_319.4908).join(' ');
  const files = file(grid, 'lidar.asc:3857');
  const { value, notices } = await readElevations(files, {});
  expect(kinds(notices)).toContain('note raster-fine');
  expect(value.grids[0].metres).toHaveLength(Math.floor((side * cellM) / 5) ** 2);
  const places = [place(0, 0), place(57.5, 101), place(202, 202), place(203, 0)].join();
  expect(await heights(files, places)).toEqual([0, 259.5, 606, NaN]);
});

it('a picture is refused, as is a raster that is cut short', async () => {
  expect(await refusal(terrainOf(gisFile('picture.tif')))).toContain('not one band of numbers');
  expect(await refusal(terrainOf(file(gisFile('terrain.tif')[0].bytes.subarray(0, -8))))).toContain('cut short');
  expect(await refusal(terrainOf(file(ASCII_GRID.slice(0, -8))))).toContain('cut short');
});
