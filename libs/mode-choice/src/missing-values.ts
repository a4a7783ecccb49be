import { count, noEffect, note, plural, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { otherTrips, zonesUsed, type ChoiceData, type ChoicePairs, type ChoiceZones } from './data.js';

/** A column that lacks more than this share of its values is not used. */
const MOST_MISSING = 0.25;
/** Two endogenous regressors, their instruments and the constants leave nothing to fit on with fewer. */
const LEAST_PAIRS = 20;

/** Why nothing can be estimated from these pairs, if that is so, as a sentence. */
export function whyNotEstimable(pairs: ChoicePairs): string | undefined {
  const { trips, cyclists, drivers, coverage } = pairs;
  if (trips.length < LEAST_PAIRS) {
    return `There are trips between only ${plural(trips.length, 'pair')} of zones, too few to estimate from.`;
  }
  if (sum(cyclists) === 0) return 'Nobody cycles in the trips that are modelled.';
  if (sum(drivers) === 0) return 'Nobody drives in the trips that are modelled.';
  if (sum(otherTrips(pairs)) === 0) return 'Everybody cycles or drives, so there are no other trips to compare with.';
  if (coverage.every((share) => share === coverage[0])) {
    return coverage[0] === 0
      ? 'No cycling route has a lane today, so the trips cannot show what lanes do.'
      : 'Every cycling route has the same share of lanes, so the trips cannot show what lanes do.';
  }
  const splitAlike = (counts: Float64Array): boolean => {
    const shareAt = new Map<number, number>(Array.from(pairs.origin, (zone, p) => [zone, counts[p] / trips[p]]));
    return (
      shareAt.size < trips.length &&
      counts.every((some, p) => Math.abs(some / trips[p] - (shareAt.get(pairs.origin[p]) ?? NaN)) < 1e-9)
    );
  };
  // So it is where a zone's shares were applied to each of its pairs, for want of a survey by pair.
  if (splitAlike(cyclists) || splitAlike(drivers)) {
    const mode = splitAlike(cyclists) ? 'Cycling' : 'Driving';
    return `${mode} has the same share to every destination of a zone, so the trips cannot show how a route sways the choice.`;
  }
  return undefined;
}

/** The data with no NaN: a few gaps in a column are filled, and a column with many is left out. */
export function withoutMissingValues({ pairs, zones }: ChoiceData): { data: ChoiceData; notices: Notice[] } {
  const notices: Notice[] = [];
  const filled = (
    label: string,
    values: Float64Array | undefined,
    rows: number[],
    what: string,
    option?: string,
  ): typeof values => {
    if (!values) return undefined;
    const known = rows.map((row) => values[row]).filter(Number.isFinite);
    const gaps = `${label} is missing for ${count(rows.length - known.length)} of ${count(rows.length)} ${what}`;
    if (known.length < (1 - MOST_MISSING) * rows.length) {
      const message = `${gaps}, so mode choice was estimated without it.`;
      notices.push(option ? noEffect(option, gaps.toLowerCase()) : warning('choice-column-unused', message));
      return undefined;
    }
    if (known.length < rows.length) notices.push(note('choice-gaps-filled', `${gaps}, which were taken as average.`));
    const mean = sum(known) / known.length;
    return values.map((value) => (Number.isFinite(value) ? value : mean));
  };
  const [usedZones, allPairs] = [zonesUsed(pairs), [...pairs.trips.keys()]];
  const ofZones = (label: string, values?: Float64Array): typeof values => filled(label, values, usedZones, 'zones');

  // A long trip is long by transit too, so the gap takes the average pace, not the average time.
  const pace = pairs.transitMinutes?.map((minutes, p) => minutes / pairs.cyclingMinutes[p]);
  const data: ChoiceData = {
    pairs: {
      ...pairs,
      gradient: filled('The gradient', pairs.gradient, allPairs, 'pairs', 'elevations'),
      transitMinutes: filled('The transit time', pace, allPairs, 'pairs')?.map(
        (ratio, p) => ratio * pairs.cyclingMinutes[p],
      ),
    },
    zones: {
      ...zones,
      income: ofZones('Income', zones.income),
      carOwnership: ofZones('Car ownership', zones.carOwnership),
      density: ofZones('Population density', zones.density),
      stations: ofZones('The number of stations', zones.stations),
      pointsOfInterest: zones.pointsOfInterest?.flatMap(({ kind, counts }) => {
        const whole = ofZones(`The count of "${kind}"`, counts);
        return whole ? [{ kind, counts: whole }] : [];
      }),
    },
  };
  if (hasTraits(zones) && !hasTraits(data.zones))
    notices.push(noEffect('traits', 'every trait is missing for too many zones'));
  return { data, notices };
}

function hasTraits({ x, y, ...traits }: ChoiceZones): boolean {
  return Object.values(traits).some((column) => column !== undefined && column.length > 0);
}
