import { expect, it, onTestFinished, vi } from 'vitest';
import { feature, file, geoJson, gisFile } from '#inputs/files';

it('loads GDAL only for a file that needs it, and leaves the process as it was', async () => {
  vi.resetModules();
  const { readWays, readZones } = await import('./index.js');
  const spies = [vi.spyOn(WebAssembly, 'instantiate'), vi.spyOn(console, 'error'), vi.spyOn(console, 'log')];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const state = () => [process.eventNames().map((name) => process.listenerCount(name)), Object.keys(globalThis)];
  const calls = () => spies.map((spy) => spy.mock.calls.length);

  await readZones(geoJson([feature('Point', [1, 2], { id: 'a' })], { crs: 'urn:ogc:def:crs:OGC:1.3:CRS84' }), {});
  await readZones(file('id,lon,lat\na,1,2'), { crs: 'EPSG:27700' });
  await readZones(file('id,shape\n01a4f6c2d9e8b7a6c5d4e3f2,SRID=4326;POINT (1 2)'), {});
  await readWays(gisFile('located.osm.pbf'), {});
  expect(calls()).toEqual([0, 0, 0]);

  const before = state();
  await expect(readZones(file('id,x,y\na,500000,0'), { crs: 'EPSG:1' })).rejects.toThrow('is not known');
  expect(state()).toEqual(before);
  expect(calls()).toEqual([1, 0, 0]);
});
