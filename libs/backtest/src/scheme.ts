import { matchLayer, type Model } from '@modeshare/bike-lanes';
import {
  laneMatcher,
  mergeSchemes,
  roomFor,
  type Edit,
  type LaneKind,
  type LaterLane,
  type Scheme,
  type TreatedLine,
} from '@modeshare/city';
import type { Notice } from '@modeshare/diagnostics';
import { groupByKey } from '@modeshare/numerics';

type Treatment = 'track' | 'lane' | 'bus-lane' | 'contraflow';

/** No treatment makes a cycle street. */
const TREATMENTS: Record<LaneKind, Treatment[]> = {
  track: ['track'],
  lane: ['lane'],
  'contraflow track': ['contraflow', 'track'],
  'contraflow lane': ['contraflow', 'lane'],
  'bus lane': ['bus-lane'],
  'cycle street': [],
};

/**
 * The scheme that builds the lanes of some years in the city of an earlier one. It is read as a planner's layer is, but
 * what lies along no street is no fault. The lanes were built, so where a street seems too narrow, room is made.
 */
export function schemeOf(
  model: Model,
  later: LaterLane[],
  isBuilt: (year: number) => boolean,
): { scheme: Scheme; notices: Notice[] } {
  const { streets, preset, assumed } = model;
  const isFull = preset === 'full';
  const streetsUnder = laneMatcher(streets);
  const alike = groupByKey(
    later.filter(({ year }) => isBuilt(year)),
    ({ kind, isOffRoad }) => `${kind} ${isOffRoad}`,
  );
  const lines = [...alike.values()].flatMap((lanes) => {
    const [{ kind, isOffRoad }] = lanes;
    const roads = streetsUnder(lanes, kind)
      .map((s) => streets[s])
      .filter(({ driving }) => driving !== 'none');
    return roads.flatMap((street) =>
      TREATMENTS[kind].flatMap((treatment): TreatedLine[] => {
        const drawn = { treatment, id: street.id, line: street.line, row: street.name || `street ${street.id}` };
        if (treatment === 'contraflow') return isFull && street.cycling !== 'both' ? [drawn] : [];
        if (treatment === 'bus-lane' || !isFull) return [drawn];
        return [{ ...drawn, ...roomFor(street, treatment, assumed, isOffRoad ? 'width' : 'legal') }];
      }),
    );
  });
  const { scheme, notices } = matchLayer(model, { plainLines: [], lines, points: [], areas: [], corrections: [] });
  // The paper's cyclists keep one route, so a new path is of no use to them.
  const paths = streets.flatMap(({ opens }, street): Edit[] =>
    isFull && opens && isBuilt(opens) ? [{ treatment: 'path', street }] : [],
  );
  return { scheme: mergeSchemes([scheme, paths]), notices };
}
