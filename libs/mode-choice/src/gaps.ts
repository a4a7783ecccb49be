import { count, note, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { zonesUsed, type ChoiceData } from './data.js';

/** A column that lacks more than this share of its values is not used. */
const MOST_MISSING = 0.25;

/** The data with no NaN: a few gaps in a column are filled, and a column with many is left out. */
export function withoutGaps({ pairs, zones }: ChoiceData): { data: ChoiceData; notices: Notice[] } {
  const notices: Notice[] = [];
  const filled = (label: string, values: Float64Array | undefined, rows: number[], what: string): typeof values => {
    if (!values) return undefined;
    const known = rows.map((row) => values[row]).filter(Number.isFinite);
    const gaps = `${label} is missing for ${count(rows.length - known.length)} of ${count(rows.length)} ${what}`;
    if (known.length < (1 - MOST_MISSING) * rows.length) {
      notices.push(warning('choice-column-unused', `${gaps}, so mode choice was estimated without it.`));
      return undefined;
    }
    if (known.length < rows.length) notices.push(note('choice-gaps-filled', `${gaps}, which were taken as average.`));
    const mean = sum(known) / known.length;
    return values.map((value) => (Number.isFinite(value) ? value : mean));
  };
  const [usedZones, allPairs] = [zonesUsed(pairs), [...pairs.trips.keys()]];
  const ofZones = (label: string, values?: Float64Array): typeof values => filled(label, values, usedZones, 'zones');
  const ofPairs = (label: string, values?: Float64Array): typeof values => filled(label, values, allPairs, 'pairs');

  // A long trip is long by transit too, so the gap takes the average pace, not the average time.
  const pace = pairs.transitMinutes?.map((minutes, p) => minutes / pairs.cyclingMinutes[p]);
  const data: ChoiceData = {
    pairs: {
      ...pairs,
      gradient: ofPairs('The gradient', pairs.gradient),
      transitMinutes: ofPairs('The transit time', pace)?.map((ratio, p) => ratio * pairs.cyclingMinutes[p]),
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
  return { data, notices };
}
