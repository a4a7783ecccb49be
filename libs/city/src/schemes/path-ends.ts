import { distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import { cutLine, MapEditor } from '../streets/corrections/map-editor.js';
import { SNAP_DISTANCE_M } from '../streets/match-drawn-lines.js';
import type { Junction, Street, StreetMap } from '../streets/street-map.js';

/** Where several paths meet roughly, an end prefers one that is joined already, if that is no more than this much further. */
const SAME_MEETING_M = 5;

/** A junction on a line, in metres from its start. */
export interface Stop {
  node: number;
  alongM: number;
}

export interface PathEnd {
  path: number;
  place: LonLat;
  /** Absent where it joins nothing. */
  node?: number;
}

/** A point of a street or of a new path. */
interface Foot {
  host: number;
  alongM: number;
  place: LonLat;
  awayM: number;
}

/**
 * Finds the junction at each end of some new paths, and makes those that the map lacks. The paths are numbered after the
 * map's streets, so that either can be the host of a new junction.
 */
export class PathEnds {
  /** Those of path `p` are at `2p` and `2p + 1`. */
  readonly ends: PathEnd[];
  /** By host: the new junctions part of the way along it. */
  readonly stops = new Map<number, Stop[]>();
  private readonly editor: MapEditor;
  /** Streets whose parts stand in for them. */
  private readonly parted: Set<number | undefined>;

  constructor(
    private readonly map: StreetMap,
    paths: Street[],
  ) {
    this.editor = new MapEditor({ junctions: map.junctions, streets: [...map.streets, ...paths] });
    this.parted = new Set(map.streets.map(({ replaces }) => replaces));
    this.ends = paths.flatMap(({ line }, path) => [line[0], line[line.length - 1]].map((place) => ({ path, place })));
    this.ends.forEach((end, k) => (end.node = this.joinAlong(end, this.ends[k ^ 1])));
    this.ends.forEach((end, k) => (end.node ??= this.joinEndToEnd(end, this.ends[k ^ 1])));
  }

  /** The map's, and then the new ones. */
  get junctions(): Junction[] {
    return this.editor.junctions;
  }

  /** At a junction, or else part of the way along another path or a street. */
  private joinAlong(end: PathEnd, other: PathEnd): number | undefined {
    const { streets } = this.editor;
    const own = this.map.streets.length + end.path;
    const feet = this.feetAt(end.place).filter(({ host }) => host !== own);
    const isPath = ({ host }: Foot): boolean => host >= this.map.streets.length;
    const tee = feet.find(
      (foot) => isPath(foot) && Math.min(foot.alongM, streets[foot.host].lengthM - foot.alongM) > SNAP_DISTANCE_M,
    );
    // Of a short path, only the nearer end may join a junction or a street that both could reach.
    const isShort = streets[own].lengthM <= 2 * SNAP_DISTANCE_M;
    const isOwn = (place: LonLat): boolean => !isShort || distanceM(place, end.place) <= distanceM(place, other.place);
    const onStreets = feet.filter((foot) => !isPath(foot) && isOwn(foot.place));

    const junction = this.junctionNear(end.place, isOwn);
    if (junction !== undefined && !(tee && tee.awayM < distanceM(end.place, this.junctions[junction].place)))
      return junction;
    if (tee) return this.stopAt(tee, isOwn);
    if (onStreets.length === 0) return undefined;
    return this.junctionNear(onStreets[0].place, isOwn) ?? this.stopAt(onStreets[0], isOwn);
  }

  private joinEndToEnd(end: PathEnd, other: PathEnd): number | undefined {
    const hosts = this.feetAt(end.place).map(({ host }) => host - this.map.streets.length);
    const rank = ({ place, node }: PathEnd): number =>
      distanceM(end.place, place) - (node === undefined ? 0 : SAME_MEETING_M);
    const met = hosts
      .flatMap((path) => (path < 0 || path === end.path ? [] : this.ends.slice(2 * path, 2 * path + 2)))
      .filter(({ node }) => node === undefined || node !== other.node)
      .filter(({ place }) => distanceM(end.place, place) <= 2 * SNAP_DISTANCE_M)
      .sort((a, b) => rank(a) - rank(b))
      .at(0);
    return met && (met.node ??= this.editor.addJunction(met.place));
  }

  /** On the new paths and the streets open to cycling within reach, the nearest first. */
  private feetAt(place: LonLat): Foot[] {
    const { editor } = this;
    return editor
      .finder(
        [place],
        SNAP_DISTANCE_M,
        ({ cycling, ferry }) => cycling !== 'none' && !ferry,
      )(place)
      .filter(({ street }) => !this.parted.has(street))
      .map(({ street: host, share, distanceM: awayM }) => {
        const { line } = editor.streets[host];
        const alongM = share * lineLengthM(line);
        return { host, alongM, place: cutLine(line, alongM)[1][0], awayM };
      });
  }

  /** The nearest of the map's that cyclists can use. */
  private junctionNear(place: LonLat, isOwn: (place: LonLat) => boolean): number | undefined {
    const { streets } = this.map;
    const nodes = this.editor
      .streetsAround([place], SNAP_DISTANCE_M)
      .flatMap((s) => (s < streets.length && streets[s].cycling !== 'none' ? [streets[s].from, streets[s].to] : []));
    return this.nearest(place, nodes, isOwn);
  }

  private nearest(place: LonLat, nodes: number[], isOwn: (place: LonLat) => boolean): number | undefined {
    const awayM = (node: number): number => distanceM(place, this.junctions[node].place);
    return nodes
      .filter((node) => awayM(node) <= SNAP_DISTANCE_M && isOwn(this.junctions[node].place))
      .sort((a, b) => awayM(a) - awayM(b))
      .at(0);
  }

  /** Ends that come to a host together share a junction. */
  private stopAt({ host, alongM, place }: Foot, isOwn: (place: LonLat) => boolean): number {
    const stops = this.stops.get(host) ?? [];
    const nodes = stops.map(({ node }) => node);
    const known = this.nearest(place, nodes, isOwn);
    if (known !== undefined) return known;
    const node = this.editor.addJunction(place);
    this.stops.set(
      host,
      [...stops, { node, alongM }].sort((a, b) => a.alongM - b.alongM),
    );
    return node;
  }
}
