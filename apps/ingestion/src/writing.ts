import type * as rpc from '@modeshare/contracts';
import * as geo from '@modeshare/geo';
import * as tables from '@modeshare/tables';
import type { LonLat } from '@modeshare/network';
import type { Step } from '@modeshare/service';

export const writeCsv: Step<rpc.WriteCsvRequest, rpc.WriteCsvResponse> = {
  async run({ table }, { store }) {
    const columns = await store.readTable<Record<string, string[] | Float64Array>>(table);
    return { file: await store.writeBytes(tables.writeCsv(columns)) };
  },
};

type Feature = ({ line: LonLat[] } | { point: LonLat }) & { properties: object };

export const writeGeojson: Step<rpc.WriteGeojsonRequest, rpc.WriteGeojsonResponse> = {
  async run(request, { store }) {
    const features = (await store.read<Feature[]>(request.features)).map((feature) => {
      const geometry =
        'line' in feature
          ? { type: 'LineString', coordinates: feature.line }
          : { type: 'Point', coordinates: feature.point };
      return JSON.stringify({ type: 'Feature', properties: feature.properties, geometry });
    });
    const text = `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
    return { file: await store.writeBytes(Buffer.from(text)) };
  },
};

export const writeGeoPackage: Step<rpc.WriteGeoPackageRequest, rpc.WriteGeoPackageResponse> = {
  async run({ features }, { store }) {
    return { file: await store.writeBytes(await geo.writeGeoPackage(await store.read(features))) };
  },
};
