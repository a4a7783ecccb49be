// Field numbers are those of OpenStreetMap's fileformat.proto and osmformat.proto.
import { inflateSync } from 'node:zlib';
import type { PbfReader } from 'pbf';
import { LIMITS, MB, megabytes, quote, unpackedLimit, type Findings } from '@modeshare/files';
import { isRestriction, type OsmExtract, type Tags } from './extract.js';

/** The format's own limit. */
const LARGEST_BLOCK_BYTES = 32 * MB;
const SUPPORTED_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

const MEMBER_TYPES = ['node', 'way', 'relation'];

type Open = (bytes: Uint8Array) => PbfReader;

interface Block {
  strings: string[];
  /** For each string, whether the extract wants the nodes that have it. */
  wanted: boolean[];
  groups: Uint8Array[];
  /** These three are in nanodegrees. */
  granularity: number;
  latOffset: number;
  lonOffset: number;
}

function eachField(reader: PbfReader, visit: (field: number) => void): void {
  reader.readFields(visit, undefined);
}

/** A packed list whose entries are each the difference from the one before. */
function readDeltas(reader: PbfReader): number[] {
  const values = readPacked(reader, () => reader.readSVarint());
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

/** The library's own would trust a damaged length, and fill memory with zeros from beyond the end. */
function readPacked(reader: PbfReader, next: () => number): number[] {
  const end = reader.readPackedEnd();
  if (end > reader.length) throw new Error('a list runs past the end of its block');
  const values: number[] = [];
  while (reader.pos < end) values.push(next());
  return values;
}

function tagsOf(keys: number[], values: number[], { strings }: Block): Tags {
  return new Map(keys.map((key, i) => [strings[key] ?? '', strings[values[i]] ?? '']));
}

/** Dense nodes share one list of keys and values, with a 0 after each node's. Only a wanted node's are gathered. */
function tagDenseNodes(ids: number[], pairs: PbfReader, block: Block, extract: OsmExtract): void {
  const { strings, wanted } = block;
  const next = (): number => (pairs.pos < pairs.length ? pairs.readVarint() : 0);
  for (const id of ids) {
    const start = pairs.pos;
    let isWanted = false;
    for (let key = next(); key > 0; key = next()) isWanted = wanted[next()] || wanted[key] || isWanted;
    if (!isWanted) continue;
    pairs.pos = start;
    const tags: Tags = new Map();
    for (let key = next(); key > 0; key = next()) tags.set(strings[key] ?? '', strings[next()] ?? '');
    extract.tagNode(id, tags);
  }
}

function readNodes(reader: PbfReader, dense: boolean, open: Open, block: Block, extract: OsmExtract): void {
  let [ids, lats, lons, keys, values]: number[][] = [[], [], [], [], []];
  let pairs: PbfReader | undefined;
  const indexes = (): number[] => readPacked(reader, () => reader.readVarint());
  const read = (): number[] => (dense ? readDeltas(reader) : [reader.readSVarint()]);
  eachField(reader, (field) => {
    if (field === 1) ids = read();
    else if (field === 8) lats = read();
    else if (field === 9) lons = read();
    else if (!block.wanted.includes(true)) return;
    else if (field === 2) keys = indexes();
    else if (field === 3) values = indexes();
    else if (field === 10) pairs = open(reader.readBytes());
  });
  addNodes(ids, lons, lats, block, extract);
  if ([...keys, ...values].some((word) => block.wanted[word])) extract.tagNode(ids[0], tagsOf(keys, values, block));
  if (pairs) tagDenseNodes(ids, pairs, block, extract);
}

function addNodes(ids: number[], lons: number[], lats: number[], block: Block, extract: OsmExtract): void {
  const { granularity, latOffset, lonOffset } = block;
  lons.forEach((lon, i) =>
    extract.addNode(ids[i], (lonOffset + granularity * lon) / 1e9, (latOffset + granularity * lats[i]) / 1e9),
  );
}

function readWay(reader: PbfReader, block: Block, extract: OsmExtract): void {
  let id = 0;
  let [keys, values, nodes, lats, lons]: number[][] = [[], [], [], [], []];
  eachField(reader, (field) => {
    if (field === 1) id = reader.readVarint(true);
    else if (field === 2) keys = readPacked(reader, () => reader.readVarint());
    else if (field === 3) values = readPacked(reader, () => reader.readVarint());
    else if (field === 8) nodes = readDeltas(reader);
    else if (field === 9) lats = readDeltas(reader);
    else if (field === 10) lons = readDeltas(reader);
  });
  // A file with locations on its ways leaves out the nodes that have no tags.
  addNodes(nodes, lons, lats, block, extract);
  extract.addWay(String(id), nodes, () => tagsOf(keys, values, block));
}

function readRelation(reader: PbfReader, block: Block, extract: OsmExtract): void {
  let [keys, values, roles, refs, types]: number[][] = [[], [], [], [], []];
  const indexes = (): number[] => readPacked(reader, () => reader.readVarint());
  eachField(reader, (field) => {
    if (field === 2) keys = indexes();
    else if (field === 3) values = indexes();
    else if (field === 8) roles = indexes();
    else if (field === 9) refs = readDeltas(reader);
    else if (field === 10) types = indexes();
  });
  const { strings } = block;
  if (!keys.some((key, i) => strings[key] === 'type' && isRestriction(strings[values[i]] ?? ''))) return;
  const members = refs.map((ref, i) => ({ type: MEMBER_TYPES[types[i]], ref: String(ref), role: strings[roles[i]] }));
  extract.restrictions.push({ tags: tagsOf(keys, values, block), members });
}

function readBlock(reader: PbfReader, open: Open, extract: OsmExtract): void {
  const block: Block = { strings: [], wanted: [], groups: [], granularity: 100, latOffset: 0, lonOffset: 0 };
  const decoder = new TextDecoder();
  eachField(reader, (field) => {
    if (field === 1) {
      const table = open(reader.readBytes());
      eachField(table, () => block.strings.push(decoder.decode(table.readBytes())));
    } else if (field === 2) block.groups.push(reader.readBytes());
    else if (field === 17) block.granularity = reader.readVarint();
    else if (field === 19) block.latOffset = reader.readVarint(true);
    else if (field === 20) block.lonOffset = reader.readVarint(true);
  });
  block.wanted = block.strings.map((word) => extract.wants(word));
  for (const group of block.groups.map(open)) {
    eachField(group, (field) => {
      if (field === 1 || field === 2) readNodes(open(group.readBytes()), field === 2, open, block, extract);
      else if (field === 3) readWay(open(group.readBytes()), block, extract);
      else if (field === 4 && !extract.isPlace) readRelation(open(group.readBytes()), block, extract);
    });
  }
}

function checkFeatures(header: PbfReader, findings: Findings): void {
  eachField(header, (field) => {
    const feature = field === 4 ? new TextDecoder().decode(header.readBytes()) : undefined;
    if (feature === undefined || SUPPORTED_FEATURES.includes(feature)) return;
    throw findings.refusal(`it needs ${quote(feature)}, which is not read.\nUse an ordinary extract, without history.`);
  });
}

function unpackBlob(blob: PbfReader): Uint8Array {
  let data: Uint8Array | undefined;
  eachField(blob, (field) => {
    if (field === 1) data = blob.readBytes();
    else if (field === 3) data = inflateSync(blob.readBytes(), { maxOutputLength: LARGEST_BLOCK_BYTES });
  });
  if (!data) throw new Error('a block is compressed with something other than zlib');
  return data;
}

export async function readOsmPbf(bytes: Uint8Array, findings: Findings, extract: OsmExtract): Promise<void> {
  const { PbfReader } = await import('pbf');
  const open: Open = (part) => new PbfReader(part);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Blocks are unpacked one at a time, so what is cut away takes no room.
  const limit = Math.max(
    unpackedLimit(bytes.length),
    extract.selection.within ? bytes.length * LIMITS.compressionRatio : 0,
  );
  let unpacked = 0;
  let offset = 0;
  const take = (size: number): PbfReader => {
    if (!(size >= 0 && offset + size <= bytes.length)) throw new Error('it ends in the middle of a block');
    return open(bytes.subarray(offset, (offset += size)));
  };

  return findings.parsing('OSM PBF', () => {
    while (offset < bytes.length) {
      offset += 4;
      const header = take(view.getUint32(offset - 4));
      let [type, size] = ['', 0];
      eachField(header, (field) => {
        if (field === 1) type = new TextDecoder().decode(header.readBytes());
        else if (field === 3) size = header.readVarint();
      });
      const data = unpackBlob(take(size));
      unpacked += data.length;
      if (unpacked > limit)
        throw findings.refusal(
          `it unpacks to over ${megabytes(limit)}.\nUse a smaller extract, or cut it with --boundary.`,
        );
      if (type === 'OSMHeader') checkFeatures(open(data), findings);
      else if (type === 'OSMData') readBlock(open(data), open, extract);
    }
  });
}
