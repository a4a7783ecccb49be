import {
  applyEdit,
  arcsOf,
  facilityOf,
  keepsLeastWidth,
  laneObstacle,
  lengthOf,
  sidesWithout,
  type Edit,
  type Street,
} from '@modeshare/city';
import { groupByKey } from '@modeshare/numerics';
import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import { fittedTracks } from '../design/treatments.js';
import type { Model } from '../model/model.js';

const NAMES: Partial<Record<Edit['treatment'], string>> = {
  'bus-lane': 'bus lanes',
  'one-way': 'one-way streets',
  contraflow: 'contraflows',
  'speed-limit': 'speed limits',
  filter: 'filtered streets',
};
/** 20 mph and 32 km/h are one limit. */
export const SAME_LIMIT_KPH = 0.5;

export function km(metres: number): string {
  return `${(metres / 1000).toFixed(2)} km`;
}

export function namesOf(streets: readonly Street[], some: number[]): string {
  return someOf([...new Set(some.map((s) => streets[s].name || `street ${streets[s].id}`))]);
}

/**
 * The edits that can be made, and a warning for each reason to leave some out. Each is tried on its street as the earlier
 * ones leave it.
 */
export function withoutObstacles(model: Model, edits: readonly Edit[]): { scheme: Edit[]; notices: Notice[] } {
  const { streets, junctions } = model;
  const edited = [...streets];
  const tried = edits.map((edit) => {
    const obstacle = obstacleTo(model, edit, edited[edit.street]);
    if (!obstacle) edited[edit.street] = applyEdit(edited[edit.street], edit, junctions);
    return { edit, why: obstacle && `${NAMES[edit.treatment] ?? 'lanes'} are left out, where the street ${obstacle}` };
  });
  const refused = groupByKey(
    tried.filter(({ why }) => why),
    ({ why }) => why,
  );
  const notices = [...refused].map(([why, own]) => {
    const some = own.map(({ edit }) => edit.street);
    return warning('lanes-refused', `${km(lengthOf(streets, some))} of the ${why}: ${namesOf(streets, some)}.`);
  });
  return { scheme: tried.flatMap(({ edit, why }) => (why ? [] : edit)), notices };
}

/** Why a street cannot have a track even with room made for it, or nothing if it can. */
export function obstacleToTrack(model: Model, s: number): string | undefined {
  return obstacleTo(model, fittedTracks(model, [s])[0], model.streets[s]);
}

/** Why an edit cannot be made to a street, or nothing if it can. */
function obstacleTo({ junctions, assumed: space, preset }: Model, edit: Edit, street: Street): string | undefined {
  if (preset === 'paper' && edit.treatment === 'track') return laneObstacle(street, space);
  const [{ treatment }, after] = [edit, applyEdit(street, edit, junctions)];
  if (street.driving === 'none')
    return street.hasBollard ? 'is closed to cars by a bollard or a gate' : 'has no motor traffic';
  const isClosed = street.cycling === 'none' || street.roadClass === 'motorway';
  switch (treatment) {
    case 'one-way':
      if (street.roundabout) return 'is a roundabout';
      return after.driving === street.driving && after.cycling === street.cycling ? 'is so already' : undefined;
    case 'contraflow':
      if (isClosed) return 'is closed to bicycles';
      if (street.roundabout) return 'is a roundabout';
      return street.cycling === 'both' ? 'is not one-way for bicycles' : undefined;
    case 'speed-limit':
      return Math.abs((after.speedKph ?? 0) - (street.speedKph ?? NaN)) < SAME_LIMIT_KPH
        ? 'has that limit already'
        : undefined;
    case 'filter':
      return street.isFiltered ? 'has one already' : undefined;
    case 'bus-lane':
      return arcsOf(0, street.driving).every(
        (side) => street.busLanes?.[side] || facilityOf(street, side) === 'bus-lane',
      )
        ? 'has them already'
        : undefined;
    case 'lane':
    case 'track':
      if (isClosed) return 'is closed to bicycles';
      if (sidesWithout(street, treatment).length === 0)
        return `has ${treatment === 'lane' ? 'a lane or ' : ''}a track already`;
      if (sidesWithout(street, 'lane').length === 0 || keepsLeastWidth(after, space)) return undefined;
      return `would keep less than ${space.minRoadWidthM} m for cars`;
    default:
      return undefined;
  }
}
