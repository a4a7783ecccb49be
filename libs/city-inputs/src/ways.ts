import {
  type Barrier,
  type DrivingSide,
  type JunctionControl,
  type TrafficSign,
  type TurnRestriction,
  type Way,
} from '@modeshare/city';
import { count, plural } from '@modeshare/diagnostics';
import { quote, Tally, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import {
  asLayer,
  barriersIn,
  gmnsStreets,
  hasKnownHighway,
  isFerry,
  readSource,
  refuseLoneLinks,
  trafficRulesIn,
  type OsmExtract,
  type Source,
} from '@modeshare/formats';
import { linesOf, projectLayer, type Layer } from '@modeshare/geo';
import { isInBox, type Box, type LonLat } from '@modeshare/network';
import { drivingSideAt } from './driving-side.js';
import type { Peak } from '@modeshare/tables';
import { readStreetProperties, STREET_ROLES } from './street-properties.js';
import { WayList, type Piece } from './way-list.js';

/** What a file of streets holds, before its ways are split at junctions. */
export interface Network {
  ways: Way[];
  /** They are kept apart, so that they split no way. */
  ferries?: Way[];
  drivingSide: DrivingSide;
  barriers?: Barrier[];
  /** By the id of a node. */
  controls?: Map<string, JunctionControl>;
  signs?: TrafficSign[];
  /** One that cannot apply is given as the reason why. */
  restrictions?: (TurnRestriction | string)[];
  /** The credit that the data's licence asks for, or ''. */
  attribution: string;
  /** The same files can be read for zones. */
  hasZones?: boolean;
  /** Some of the file lay outside the box that was asked for, and is left out. */
  isCut?: boolean;
}

const OSM_CREDIT = '© OpenStreetMap contributors';

const NONE_WITHIN =
  'it has no street within or near --boundary.\nCheck that the two are of the same place, and the projection that the boundary declares.';

/** A network of more ways than this is sure to have some that are one-way. */
const TOWN_WAYS = 5000;

/** The middle of a file's lines is less likely than the first to lie over a border. */
async function sideAmong(places: (LonLat | undefined)[]): Promise<DrivingSide> {
  const known = places.filter((place) => place !== undefined);
  if (known.length === 0) return 'right';
  const [lon, lat] = [0, 1].map((axis) => Float64Array.from(known, (place) => place[axis]).sort()[known.length >> 1]);
  return drivingSideAt([lon, lat]);
}

async function osmWays(extract: OsmExtract, findings: Findings, { fromHour, toHour }: Peak): Promise<Network> {
  if (extract.nodesOutside > 0 && extract.highways.length === 0) throw findings.refusal(NONE_WITHIN);
  const locate = extract.locator();
  const list = new WayList(await sideAmong(extract.highways.map(({ nodes }) => locate(nodes[0]))));
  let [missingNodes, brokenWays] = [0, 0];
  for (const { id, tags, nodes } of extract.highways) {
    list.add(id, tags, () => {
      const pieces: Required<Piece>[] = [{ line: [], nodeIds: [] }];
      nodes.forEach((node, i) => {
        if (node === nodes[i - 1]) return;
        const point = locate(node);
        if (!point) return void pieces.push({ line: [], nodeIds: [] });
        pieces[pieces.length - 1].line.push(point);
        pieces[pieces.length - 1].nodeIds.push(String(node));
      });
      missingNodes += pieces.length - 1;
      if (pieces.length > 1) brokenWays++;
      return pieces.filter(({ line }) => line.length > 1);
    });
  }
  for (const { id, tags, nodes } of extract.ferries) {
    const line = nodes.map(locate);
    list.addFerry(id, tags, line.every((point) => point !== undefined) ? line : undefined);
  }
  if (extract.otherWays > 0) list.leftOut.add('not a highway', extract.otherWays);
  const isCut = extract.nodesOutside > 0;
  if (brokenWays > 0 && !isCut) {
    findings.warn(
      'missing-nodes',
      `it lacks ${plural(missingNodes, 'node')} of ${plural(brokenWays, 'way')}, which were cut at those points. ` +
        'That is usual at the edge of a clipped extract.',
    );
  }
  findings.facts.set('nodes', count(extract.nodeCount));
  return {
    ...list.finish(findings),
    barriers: barriersIn(extract, locate),
    attribution: OSM_CREDIT,
    isCut,
    ...trafficRulesIn(extract, locate, (fromHour + toHour) / 2),
  };
}

async function layerWays(layer: Layer, options: ReadOptions, findings: Findings): Promise<Network> {
  await projectLayer(layer, options, findings);
  const { tagsAt, hasOsmIds } = await readStreetProperties(layer, options, findings);
  const isOsm = hasOsmIds || layer.creditsOsm === true;
  const allTags = layer.shapes.map((_, row) => tagsAt(row));
  // Among OpenStreetMap's classed roads, a line without a class is a river, a railway or a fence.
  const classesAreComplete = isOsm && allTags.some(hasKnownHighway);
  const list = new WayList(await sideAmong(layer.shapes.map(({ parts }) => parts.at(0)?.at(0))));
  const unclassed = new Tally();
  const twoWayLines = new Set<string>();

  layer.shapes.forEach((shape, row) => {
    const tags = allTags[row];
    if (shape.kind !== 'line') return list.leftOut.add(shape.kind === 'none' ? 'no geometry' : shape.kind);
    const id = tags.get('way') ?? String(row + 1);
    if (classesAreComplete && isFerry(tags))
      return list.addFerry(id, tags, linesOf(shape).length === 1 ? linesOf(shape)[0] : undefined);
    if (classesAreComplete && !tags.has('highway')) return list.leftOut.add('not a highway');
    if (!classesAreComplete && !hasKnownHighway(tags)) {
      unclassed.add(tags.has('highway') ? quote(tags.get('highway')) : 'none given');
      tags.set('highway', 'tertiary');
    }
    list.add(id, tags, (twoWay) => {
      const lines = linesOf(shape);
      const [start, end] = [tags.get('start-node'), tags.get('end-node')];
      if (start === undefined || end === undefined) return lines.map((line) => ({ line }));
      // Routing graphs list a two-way street once for each direction.
      if (twoWay && twoWayLines.delete([end, start, lines.flat().reverse()].join())) return 'reverse of a two-way line';
      if (twoWay) twoWayLines.add([start, end, lines.flat()].join());
      return lines.map((line, part) => {
        const nodeIds = line.map(() => '');
        if (part === 0) nodeIds[0] = start;
        if (part === lines.length - 1) nodeIds[line.length - 1] = end;
        return { line, nodeIds };
      });
    });
  });
  if (unclassed.total > 0) {
    findings.warn(
      'no-road-class',
      `${plural(unclassed.total, 'line')} with no known road class counted as tertiary: ${unclassed.list()}. ` +
        'Give them classes such as primary, collector or residential, or name the column of those with --column highway=HEADER.',
    );
  }
  if (list.ways.length > TOWN_WAYS && !allTags.some((tags) => tags.has('oneway'))) {
    findings.warn(
      'no-directions',
      'it does not say which streets are one-way, so all but motorways and roundabouts are two-way, and so is each half ' +
        'of a divided road. If a column does, name it with --column oneway=HEADER.',
    );
  }
  return { ...list.finish(findings), attribution: isOsm ? OSM_CREDIT : '' };
}

export interface NetworkOptions {
  /** A turn that is banned only at some hours is banned if they hold in the middle of this. */
  peak?: Peak;
  /** OpenStreetMap's ways are cut at its edge as they are read. Other lines are kept whole if they have a point in it. */
  within?: Box;
}

export async function networkOf(
  source: Source,
  options: ReadOptions,
  findings: Findings,
  { peak = { fromHour: 7, toHour: 10 }, within }: NetworkOptions = {},
): Promise<Network> {
  if (source.kind === 'osm') return osmWays(await source.load({ within }), findings, peak);
  const network = await drawnNetwork(source, options, findings);
  if (!within) return network;
  const ways = network.ways.filter(({ line }) => line.some((point) => isInBox(point, within)));
  if (ways.length === 0) throw findings.refusal(NONE_WITHIN);
  const ferries = network.ferries?.filter(({ line }) => line.every((point) => isInBox(point, within)));
  return { ...network, ways, ferries, isCut: ways.length < network.ways.length };
}

async function drawnNetwork(
  source: Exclude<Source, { kind: 'osm' }>,
  options: ReadOptions,
  findings: Findings,
): Promise<Network> {
  if (source.kind === 'layer') return layerWays(source, options, findings);
  if (source.kind === 'table' && source.gmns) {
    const network = await gmnsStreets(source.table, source.gmns, options, findings);
    const drivingSide = await sideAmong(network.ways.map(({ line }) => line[0]));
    return { ...network, drivingSide, attribution: '', hasZones: true };
  }
  refuseLoneLinks(source.table, findings);
  const drawn = await asLayer(source, findings);
  if (drawn.kind === 'layer') return layerWays(drawn, options, findings);
  throw findings.refusal(
    `a ${source.format} file has no geometry or widths, so lanes cannot be planned on it.\n` +
      'A table of links works with `modeshare assign`. Here, give streets as OpenStreetMap, GMNS or a GIS layer of lines.',
  );
}

/** A city's streets and paths, from OpenStreetMap, GMNS or a layer. Later pieces of way 7 are 7#2, 7#3. */
export function readWays(files: InputFile[], options: ReadOptions): Promise<Reading<Network>> {
  return readSource(files, STREET_ROLES, options, networkOf, ['line']);
}
