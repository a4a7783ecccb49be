// After the Open Matrix specification 0.2: matrices of one shape under /data, and their zones under /lookup.
import { runInNewContext } from 'node:vm';
import type { Dataset, File } from 'h5wasm';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { bufferOf, LIMITS, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { chosenHeader, headerKey, type Cell, type Roles, type Table } from '@modeshare/tables';

/** Not a column: `--column lookup=NAME` says which lookup holds the zones. */
export const OMX_ROLES: Roles = { lookup: { type: 'text', aliases: [] } };

/** Cells of each matrix that are read at a time. */
const BLOCK_CELLS = 1_000_000;
const SAMPLE_CELLS = 20;
/** For any endless loop in HDF5 that `checkHeaps` does not foresee. Sound headers take milliseconds. */
const HEADER_MS = 20_000;

type Folder = (name: 'data' | 'lookup') => Map<string, Dataset>;

/** The mark and version that start a global heap, where HDF5 keeps texts. */
const HEAP_MARK = 'GCOL\x01\0\0\0';
/** Of a heap's header, and of each of its objects'. Both have a size at byte 8. */
const HEAP_HEADER_BYTES = 16;

/** HDF5 steps through a heap by the sizes of its objects, and so for ever where damage makes a step 0. */
function checkHeaps(bytes: Uint8Array): void {
  const file = bufferOf(bytes);
  let at = 0;
  while ((at = file.indexOf(HEAP_MARK, at)) >= 0) {
    const end = at + file.readUInt32LE(at + 8);
    at += HEAP_HEADER_BYTES;
    while (at + HEAP_HEADER_BYTES <= end) {
      const size = file.readUInt32LE(at + 8);
      // Object 0 is the free space, whose size takes in its header. The others are padded to 8 bytes.
      const step = file.readUInt16LE(at) === 0 ? size : HEAP_HEADER_BYTES + 8 * Math.ceil(size / 8);
      if (step === 0 || at + step > end) throw new Error('a heap of texts is damaged');
      at += step;
    }
  }
}

let opened = 0;

/** The library reads from a file system of its own, in memory. */
function withFile<T>(bytes: Uint8Array, findings: Findings, use: (folder: Folder) => T, timeout?: number): Promise<T> {
  return findings.parsing('OMX', async () => {
    const hdf5 = await import('h5wasm');
    const module = await hdf5.ready;
    module.activate_throwing_error_handler();
    const path = `${opened++}.omx`;
    module.FS.writeFile(path, bytes);
    let file: File | undefined;
    try {
      const read = (): T => {
        const root = (file = new hdf5.File(path, 'r'));
        return use((name) => {
          const group = root.keys().includes(name) ? root.get(name) : undefined;
          const items = group instanceof hdf5.Group ? group.keys().map((key) => [key, group.get(key)] as const) : [];
          return new Map(items.flatMap(([key, item]) => (item instanceof hdf5.Dataset ? [[key, item]] : [])));
        });
      };
      return runInNewContext('read()', { read }, { timeout });
    } finally {
      file?.close();
      module.FS.unlink(path);
    }
  });
}

/** NaN where it is absent. */
const numberAttribute = ({ attrs }: Dataset, name: string): number => parseFloat(String(attrs[name]?.json_value));

function numbersOf(values: unknown): ArrayLike<number | bigint> {
  const isNumbers = (one: unknown): one is ArrayLike<number | bigint> => ArrayBuffer.isView(one);
  if (isNumbers(values)) return values;
  throw new Error('a matrix does not hold numbers');
}

/** The zones along one side: from the lookup that fits it and has no repeats, or else their positions. */
function zonesAlong(side: number, size: number, folder: Folder, options: ReadOptions, findings: Findings): string[] {
  const lookups = [...folder('lookup')]
    .filter(([, lookup]) => lookup.shape?.join() === String(size) && numberAttribute(lookup, 'DIM') !== 1 - side)
    .map(([name, { value }]) => ({
      name,
      ids: Array.from<unknown>(Array.isArray(value) ? value : numbersOf(value)).map((id) => String(id).trim()),
    }));
  const wanted = chosenHeader('lookup', options);
  const fitting = lookups.filter(({ name, ids }) =>
    wanted ? headerKey(name) === headerKey(wanted) : new Set(ids).size === size,
  );
  if (new Set(fitting.map(({ ids }) => ids.join('\n'))).size === 1) {
    findings.facts.set(side === 0 ? 'origins' : 'destinations', `lookup ${fitting[0].name}`);
    return fitting[0].ids;
  }
  if (wanted || fitting.length > 0) {
    const names = someOf(lookups.map(({ name }) => quote(name))) || 'none';
    const lacks = wanted ? `there is no lookup ${quote(wanted)}; ` : '';
    throw findings.refusal(`${lacks}its lookups are ${names}.\nName that of the zones' ids with --column lookup=NAME.`);
  }
  const message = `no lookup gives the ids of its ${side === 0 ? 'rows' : 'columns'}, so they are zones 1 to ${size}.`;
  findings.warn('omx-no-lookup', message);
  return Array.from({ length: size }, (_, i) => String(i + 1));
}

/**
 * The matrices as one table: origin, destination, and a column for each matrix, or for the one that `sheet` names.
 * Pairs that are 0 in all the wanted matrices have no row. `isOwnName` says that `sheet` was given for this file alone.
 */
export async function omxTable(
  bytes: Uint8Array,
  options: ReadOptions,
  findings: Findings,
  isOwnName = false,
): Promise<Table> {
  await findings.parsing('OMX', () => checkHeaps(bytes));
  const { names, origins, destinations, firstRows } = await withFile(
    bytes,
    findings,
    (folder) => {
      const matrices = [...folder('data')].filter(([, { shape }]) => shape?.length === 2);
      if (matrices.length === 0) {
        throw findings.refusal('it is HDF5, but has no matrix under /data, as OMX does.\nExport it as OMX or CSV.');
      }
      const [rows, columns] = matrices[0][1].shape ?? [];
      if (matrices.some(([, { shape }]) => shape?.join() !== `${rows},${columns}`)) {
        throw findings.refusal('its matrices differ in size, which OMX forbids.\nExport them one to a file.');
      }
      if (Math.max(rows, columns) > LIMITS.columns) {
        throw findings.overLimit(`it has over ${count(LIMITS.columns)} zones.\nCut it down to the study area.`);
      }
      const all = matrices.map(([name]) => name);
      const named = all.filter((name) => options.sheet && headerKey(name) === headerKey(options.sheet));
      if (options.sheet && named.length === 0 && (all.length > 1 || isOwnName)) {
        const instead = all.length > 1 ? 'all were looked at' : `its only one, ${quote(all[0])}, was read`;
        findings.warn('omx-matrix', `there is no matrix ${quote(options.sheet)}, so ${instead}.`);
      }
      findings.facts.set('matrices', `${someOf(all, 12)}; ${count(rows)} by ${count(columns)}`);
      const chosen = matrices.filter(([name]) => named.length !== 1 || name === named[0]);
      return {
        names: chosen.map(([name]) => name),
        firstRows: chosen.map(([, matrix]) => numbersOf(matrix.slice([[0, 1]]))),
        origins: zonesAlong(0, rows, folder, options, findings),
        destinations: zonesAlong(1, columns, folder, options, findings),
      };
    },
    HEADER_MS,
  );

  const headers = ['origin', 'destination', ...names];
  const width = destinations.length;
  const sample = destinations
    .slice(0, SAMPLE_CELLS)
    .map((id, k) => [origins[0], id, ...firstRows.map((row) => Number(row[k]))]);
  const scan: Table['scan'] = (wanted, visit, found) =>
    withFile(bytes, found, (folder) => {
      const asked = [...new Set(wanted)].filter((column) => column > 1);
      const data = folder('data');
      const matrices = (asked.length > 0 ? asked : [2]).flatMap((column) => {
        const matrix = data.get(headers[column]);
        return matrix ? [{ column, matrix, unknown: numberAttribute(matrix, 'NA'), gaps: 0 }] : [];
      });
      const cells = new Array<Cell>(headers.length).fill(undefined);
      const step = Math.ceil(BLOCK_CELLS / width);
      for (let first = 0; first < origins.length; first += step) {
        const last = Math.min(first + step, origins.length);
        const blocks = matrices.map(({ matrix }) => numbersOf(matrix.slice([[first, last]])));
        for (let at = 0; at < (last - first) * width; at++) {
          let isEmpty = true;
          for (let m = 0; m < matrices.length; m++) {
            const value = Number(blocks[m][at]);
            const isGap = Number.isNaN(value) || value === matrices[m].unknown;
            if (isGap) matrices[m].gaps++;
            cells[matrices[m].column] = isGap ? 0 : value;
            isEmpty &&= isGap || value === 0;
          }
          // The first pair is always given, so that a matrix of zeros is not taken for a file with no rows.
          if (isEmpty && first + at > 0) continue;
          [cells[0], cells[1]] = [origins[first + Math.floor(at / width)], destinations[at % width]];
          visit(cells, first * width + at + 1);
        }
      }
      for (const { column, gaps } of matrices.filter((matrix) => matrix.gaps > 0)) {
        found.warn('omx-gaps', `${quote(headers[column])} has no value in ${plural(gaps, 'cell')}, taken as 0.`);
      }
    });
  return { headers, unit: 'cell', sample, pointIsUsual: true, hasRows: () => origins.length * width > 0, scan };
}
