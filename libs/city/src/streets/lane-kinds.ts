import { note, warning, type Notice } from '@modeshare/diagnostics';
import { lineLengthM } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { includesArc } from './arms.js';
import { MapEditor } from './corrections/map-editor.js';
import { streetsUnder } from './corrections/streets-under.js';
import { elsewhere, km, LANE_KINDS, STRAY_SHARE, type ExistingLane, type LaneKind } from './existing-lanes.js';
import { overlayOn } from './match-drawn-lines.js';
import { facilityOf, lengthOf, type Street, type StreetMap } from './street-map.js';
import { withTrails } from './trails.js';
import { betterFacility, withFacilities, type Direction, type Facility } from './way.js';

const isOneWay = ({ driving }: Street): boolean => driving === 'forward' || driving === 'backward';

/** The same street, if it has as much already. Paint that becomes a track keeps its part of the carriageway. */
function withFacility(street: Street, facility: Facility, direction: Direction): Street {
  const [forward, backward] = [0, 1].map((arc) =>
    betterFacility(facilityOf(street, arc), includesArc(direction, arc) ? facility : 'none'),
  );
  const cycling = street.cycling === direction || direction === 'both' ? street.cycling : 'both';
  if (forward === facilityOf(street, 0) && backward === facilityOf(street, 1) && cycling === street.cycling)
    return street;
  const cycleway = street.cycleway === 'none' && facility !== 'bus-lane' ? facility : street.cycleway;
  return withFacilities({ ...street, cycling, cycleway }, [forward, backward]);
}

/** `drawn` is the way that the line runs, which only a contraflow on a two-way street goes by. */
function withKind(street: Street, kind: LaneKind, drawn: Direction): Street {
  if (kind === 'cycle street') return street.isCycleStreet ? street : { ...street, isCycleStreet: true };
  if (kind === 'track') return withFacility(street, 'track', street.cycling);
  if (kind === 'lane' || kind === 'bus lane') {
    const direction = isOneWay(street) && street.cycling === 'both' ? street.driving : street.cycling;
    return withFacility(street, kind === 'lane' ? 'lane' : 'bus-lane', direction);
  }
  const against = street.driving === 'forward' ? 'backward' : 'forward';
  return withFacility(street, kind === 'contraflow track' ? 'track' : 'lane', isOneWay(street) ? against : drawn);
}

/** Gives each street what the lines along it are, where that is better than what it has. Tracks away from streets become paths. */
export function withLanesByKind(
  map: StreetMap,
  given: ExistingLane[] | undefined,
): { map: StreetMap; notices: Notice[] } {
  if (!given || map.streets.every(({ driving }) => driving === 'none')) return { map, notices: [] };
  const ofKind = (wanted: LaneKind): ExistingLane[] => given.filter(({ cycleway, kind = cycleway }) => kind === wanted);
  const editor = new MapEditor(map);
  const streets = [...map.streets];
  const [matched, gains] = [new Set<number>(), new Map<LaneKind, number>()];
  let [drawnM, strayM] = [0, 0];
  const onRoads = overlayOn(streets);
  for (const kind of LANE_KINDS) {
    const lanes = ofKind(kind);
    if (lanes.length === 0) continue;
    // A track that the network has as a path is not the road's as well.
    const onAny = kind === 'track' && overlayOn(streets.map((street) => ({ ...street, driving: 'both' })));
    const overlay = (onAny || onRoads)(lanes);
    const covers = kind.startsWith('contraflow') ? lanes.flatMap(({ line }) => streetsUnder(editor, line)) : [];
    const reversed = new Set(covers.flatMap(({ street, isReversed }) => (isReversed ? street : [])));
    for (const s of overlay.under) {
      const street = streets[s];
      matched.add(s);
      if (street.cycling === 'none' || street.roadClass === 'path') continue;
      streets[s] = withKind(street, kind, reversed.has(s) ? 'backward' : 'forward');
      if (streets[s] !== street) gains.set(kind, (gains.get(kind) ?? 0) + street.lengthM);
    }
    drawnM += sum(lanes.map(({ line }) => lineLengthM(line)));
    strayM += overlay.strayM;
  }
  const trails = withTrails(
    { ...map, streets },
    ofKind('track').map(({ line }) => line),
  );
  if (matched.size === 0 && trails.addedM === 0) throw elsewhere();

  const matchedM = (isCounted: (s: number) => boolean): number => lengthOf(streets, [...matched].filter(isCounted));
  const closedM = matchedM((s) => streets[s].cycling === 'none');
  const keptM = matchedM((s) => streets[s] === map.streets[s]) - closedM;
  const offStreetM = Math.max(0, strayM - trails.addedM - trails.unjoinedM);
  const gained = [...gains].map(([kind, lengthM]) => `${km(lengthM)} of ${kind}`).join(', ') || 'nothing';
  const message =
    `The ${km(drawnM)} of existing lanes give the streets ${gained}; ${km(keptM)} had as much already. ` +
    `Away from the streets, ${km(trails.addedM)} become paths. Left out are ${km(trails.unjoinedM)} of paths that join ` +
    `nothing, ${km(offStreetM)} of lanes along no street for cars, or along less than half of one, and ` +
    `${km(closedM)} of streets that are closed to bicycles.`;
  const isLossy = offStreetM + trails.unjoinedM > STRAY_SHARE * drawnM;
  return { map: trails.map, notices: [(isLossy ? warning : note)('existing-lanes', message)] };
}
