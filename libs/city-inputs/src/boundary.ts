import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { asLayer, readSource } from '@modeshare/formats';
import { projectLayer } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';

const isClosed = (line: LonLat[]): boolean => line.length > 3 && String(line[0]) === String(line.at(-1));

/** The areas of a layer, each as its rings. A line that ends where it starts is the outline of one. */
export function readBoundary(files: InputFile[], options: ReadOptions): Promise<Reading<LonLat[][][]>> {
  return readSource(
    files,
    {},
    options,
    async (opened, _, findings) => {
      const source = await asLayer(opened, findings);
      const remedy = 'Give the boundary as one or more polygons, in GeoJSON, a GeoPackage or a shapefile.';
      if (source.kind !== 'layer') throw findings.refusal(`it is ${source.format}, with no shapes.\n${remedy}`);
      await projectLayer(source, options, findings);
      const areas = source.shapes.filter(
        ({ kind, parts }) => kind === 'area' || (kind === 'line' && parts.every(isClosed)),
      );
      if (areas.length === 0) throw findings.refusal(`it has no polygons.\n${remedy}`);
      if (areas.length < source.shapes.length)
        findings.warn(
          'boundary-shapes',
          `left out ${source.shapes.length - areas.length} of its shapes, which enclose no area.`,
        );
      return areas.map(({ parts }) => parts);
    },
    ['area', 'line'],
  );
}
