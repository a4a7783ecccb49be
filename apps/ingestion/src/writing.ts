import type { Workbook } from '@modeshare/contracts';
import * as geo from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { step, type Artifact, type TableArtifact } from '@modeshare/service';
import * as tables from '@modeshare/tables';

type Feature<Geometry> = Geometry & { properties: object };

export const writeCsv = step(async ({ table }: { table: TableArtifact }, { store }) =>
  store.writeBytes(tables.writeCsv(await store.readTable(table))),
);

export const writeWorkbook = step(async ({ workbook }: { workbook: Artifact<Workbook> }, { store }) =>
  store.writeBytes(await tables.writeWorkbook(await store.read(workbook))),
);

export const writeGeojson = step(
  async (request: { features: Artifact<Feature<{ line: LonLat[] } | { point: LonLat }>[]> }, { store }) => {
    const features = (await store.read(request.features)).map((feature) => {
      const geometry =
        'line' in feature
          ? { type: 'LineString', coordinates: feature.line }
          : { type: 'Point', coordinates: feature.point };
      return { properties: feature.properties, geometry };
    });
    return store.writeBytes(geo.featureCollection(features));
  },
);

export const writeGeoPackage = step(
  async ({ features }: { features: Artifact<Parameters<typeof geo.writeGeoPackage>[0]> }, { store }) =>
    store.writeBytes(await geo.writeGeoPackage(await store.read(features))),
);

/** A line for each row of the table. */
export const writeStreets = step(async (request: { table: TableArtifact; lines: Artifact<LonLat[][]> }, { store }) => {
  const columns = Object.entries(await store.readTable(request.table));
  const features = (await store.read(request.lines)).map((line, row) => {
    const properties: geo.Feature['properties'] = {};
    for (const [name, values] of columns) properties[name] = values?.[row];
    return { line, properties };
  });
  return store.writeBytes(await geo.writeGeoPackage(features, 'streets'));
});
