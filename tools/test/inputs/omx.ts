import * as hdf5 from 'h5wasm';
import { file } from './files.js';

const { FS } = await hdf5.ready;

/** Matrices of two rows, and lookups, each with any attributes. */
export function omx(matrices: Record<string, number[]>, lookups = {}, attributes = {}, name = 'f.omx') {
  const root = new hdf5.File('made.omx', 'w');
  const [data, lookup] = [root.create_group('data'), root.create_group('lookup')];
  for (const [name, values] of Object.entries(matrices))
    data.create_dataset({ name, data: Float64Array.from(values), shape: [2, values.length / 2] });
  for (const [name, ids] of Object.entries(lookups)) lookup.create_dataset({ name, data: ids });
  for (const [path, [key, value]] of Object.entries(attributes)) root.get(path).create_attribute(key, value);
  root.close();
  return file(FS.readFile('made.omx'), name);
}
