import type * as rpc from '@modeshare/contracts';
import * as formats from '@modeshare/formats';
import type { LonLat } from '@modeshare/network';
import type { Step } from '@modeshare/service';

export const writeCsv: Step<rpc.WriteCsvRequest, rpc.WriteCsvResponse> = {
  async run({ table }, { store }) {
    const columns = await store.readTable<Record<string, string[] | Float64Array>>(table);
    return { file: await store.writeBytes(formats.writeCsv(columns)) };
  },
};

export const writeGeojson: Step<rpc.WriteGeojsonRequest, rpc.WriteGeojsonResponse> = {
  async run({ lines }, { store }) {
    const features = (await store.read<{ line: LonLat[]; properties: object }[]>(lines)).map(({ line, properties }) =>
      JSON.stringify({ type: 'Feature', properties, geometry: { type: 'LineString', coordinates: line } }),
    );
    const text = `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
    return { file: await store.writeBytes(Buffer.from(text)) };
  },
};
