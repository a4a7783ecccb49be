import { deflateSync } from 'node:zlib';
import { PbfWriter } from 'pbf';

function message(write: (pbf: PbfWriter) => void): Buffer {
  const pbf = new PbfWriter();
  write(pbf);
  return Buffer.from(pbf.finish());
}

/** A street and a café, as the content of a PBF file's block. */
export const OSM_BLOCK = message((block) => {
  const strings = ['', 'highway', 'primary', 'amenity', 'cafe'];
  const nodes = message((pbf) => {
    pbf.writePackedSVarint(1, [1, 1]);
    pbf.writePackedSVarint(8, [500_000_000, 100_000]);
    pbf.writePackedSVarint(9, [10_000_000, 100_000]);
    pbf.writePackedVarint(10, [3, 4, 0, 0]);
  });
  const way = message((pbf) => {
    pbf.writeVarintField(1, 3);
    pbf.writePackedVarint(2, [1]);
    pbf.writePackedVarint(3, [2]);
    pbf.writePackedSVarint(8, [1, 1]);
  });
  block.writeBytesField(
    1,
    message((pbf) => strings.forEach((text) => pbf.writeStringField(1, text))),
  );
  block.writeBytesField(
    2,
    message((pbf) => pbf.writeBytesField(2, nodes)),
  );
  block.writeBytesField(
    2,
    message((pbf) => pbf.writeBytesField(3, way)),
  );
});

export function osmPbf(...blocks: Uint8Array[]): Buffer {
  const blob = (type: string, content: Uint8Array) => {
    const data = message((pbf) => pbf.writeBytesField(3, deflateSync(content)));
    const header = message((pbf) => {
      pbf.writeStringField(1, type);
      pbf.writeVarintField(3, data.length);
    });
    return Buffer.concat([Buffer.of(0, 0, 0, header.length), header, data]);
  };
  const header = message((pbf) => pbf.writeStringField(4, 'DenseNodes'));
  return Buffer.concat([blob('OSMHeader', header), ...blocks.map((block) => blob('OSMData', block))]);
}
