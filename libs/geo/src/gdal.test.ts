import { expect, it } from 'vitest';
import { withGdal } from './gdal.js';

it('has no driver that lets a file name others, even after reading a raster', async () => {
  await withGdal((gdal) => {
    gdal.write('grid.asc', Buffer.from('ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6\n'));
    gdal.translate(gdal.open('grid.asc', 'AAIGrid'), ['-of', 'ENVI', '-outsize', '1', '1']);
  });
  const names = ['VRT', 'OGR_VRT', 'SQLite', 'GML', 'GTiff'];
  expect(await withGdal((gdal) => names.filter((name) => gdal.call('GDALGetDriverByName', name)))).toEqual(['GTiff']);
});

it('keeps no file from one piece of work to the next', async () => {
  const opened = await withGdal((gdal) => {
    gdal.write('rows.csv', Buffer.from('a,b\n1,2\n'));
    return gdal.open('rows.csv', 'CSV');
  });
  expect(opened).toBeGreaterThan(0);
  await expect(withGdal((gdal) => gdal.open('rows.csv', 'CSV'))).rejects.toThrow('No such file');
});
