import { sumPairs, type TripTable } from '@modeshare/city';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { Findings, quote } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { headerKey, keysOfRows, rolesPresent, type UnusedColumn } from '@modeshare/tables';
import { OTHER_MODE_ROLES, PEOPLE_IN_A_CAR, SHARED_RIDE_ROLES, TRIP_ROLES } from './trip-roles.js';
import { namedTotal, summingValues, warnOfHalves } from './trip-totals.js';

type Mode = 'all' | 'cyclists' | 'drivers' | 'car' | 'other' | 'none';

/** The first that fits a label's `headerKey` decides. `none` is for people who make no trip. */
const MODES: [RegExp, Mode][] = [
  [/(from|at)home|notinemployment|didnot(go|travel|work)|doesnotapply|notapplicable/, 'none'],
  [/motor(cycl|bike)|passenger|pool|taxi/, 'other'],
  [/cycl|bike/, 'cyclists'],
  [/driv|drove|conduct|^sov$/, 'drivers'],
  [/^cars?(truck|van|or|$)/, 'car'],
];

/** Emme keeps times and costs in matrices beside the trips. */
const SKIM = /time|dist|cost|skim/;

/** Nothing for a label that is no known mode. */
export function modeOf(label: string): Mode | undefined {
  const known = MODES.find(([pattern]) => pattern.test(headerKey(label)))?.[1];
  const [role] = rolesPresent(
    [label.replace(/^(all|total) /i, '')],
    { cyclists: TRIP_ROLES.cyclists, drivers: TRIP_ROLES.drivers, ...OTHER_MODE_ROLES, ...SHARED_RIDE_ROLES },
    {},
  );
  return known ?? (role === 'cyclists' ? role : role === 'drivers' ? 'car' : role ? 'other' : undefined);
}

/** The column whose labels name the most modes, if any names two or is headed as a mode. */
export function modeColumnAmong(columns: UnusedColumn[]): UnusedColumn | undefined {
  const scored = columns.map((column) => {
    const labels = new Set(column.values);
    const named = labels.size > 100 ? [] : [...labels].map(modeOf).filter((mode) => mode && mode !== 'none');
    const isHeaded = labels.size > 1 && /mode|method|means|verkehrsmittel|^trans/.test(headerKey(column.header));
    if ([...labels].some((label) => SKIM.test(headerKey(label)) && !modeOf(label))) return { column, score: 0 };
    return { column, score: (named.length > labels.size / 3 ? named.length : 0) + (isHeaded ? 1.5 : 0) };
  });
  return scored.filter(({ score }) => score > 1).sort((a, b) => b.score - a.score)[0]?.column;
}

/**
 * A row for each pair and mode, as a row for each pair with its cyclists and drivers. A pair's trips are those of its
 * row for all modes, or else the sum of its rows.
 */
export function widenModes(table: TripTable, { header, values }: UnusedColumn, findings: Findings): TripTable {
  const modes = new Map([...new Set(values)].map((label) => [label, modeOf(label)]));
  const { keys } = keysOfRows(values.length, [table.origin, table.destination]);
  const breakdown = { values, trips: table.trips, keys };
  const whole = namedTotal(breakdown, (label) => modes.get(label) === undefined);
  if (whole !== undefined) modes.set(whole, 'all');
  // Beside "Car, as a driver", a plain "Car" takes in the passengers.
  const driving = [...modes.values()].includes('drivers') ? 'drivers' : 'car';
  const labelsOf = (mode: Mode): string[] => [...modes.keys()].filter((label) => modes.get(label) === mode);
  const tripsBy = (mode: Mode): Float64Array =>
    table.trips.map((trips, row) => (modes.get(values[row]) === mode ? trips : 0));

  const hasPassengers = driving === 'drivers' && [...modes.keys()].some((label) => /passenger|pool/i.test(label));
  const parents = new Set([...summingValues(breakdown), ...(hasPassengers ? labelsOf('car') : [])]);
  if (whole === undefined && parents.size > 0)
    findings.note(
      'parent-modes',
      `left ${someOf([...parents].map(quote))} out of the total, as the sum of other modes.`,
    );
  else if (whole === undefined) warnOfHalves(breakdown, header, findings);
  const totalled = new Set(keys.filter((_, row) => values[row] === whole));
  const trips = table.trips.map((amount, row) => {
    const mode = modes.get(values[row]);
    if (!totalled.has(keys[row])) return mode === 'none' || parents.has(values[row]) ? 0 : amount;
    return mode === 'all' ? amount : mode === 'none' ? -amount : 0;
  });
  const sharing = new Map(
    [...modes.keys()].map((label) => [label, PEOPLE_IN_A_CAR[rolesPresent([label], SHARED_RIDE_ROLES, {})[0]]]),
  );
  const drivers = tripsBy(driving).map(
    (alone, row) => alone + (driving === 'drivers' ? table.trips[row] / (sharing.get(values[row]) ?? Infinity) : 0),
  );
  const readings = (
    [
      ['cyclists', 'cyclists'],
      [driving, 'drivers'],
      ['all', 'the total'],
    ] as const
  ).flatMap(([mode, as]) => (labelsOf(mode).length > 0 ? `${someOf(labelsOf(mode).map(quote))} as ${as}` : []));
  if (readings.length > 0) findings.note('mode-rows', `by ${quote(header)}, read ${readings.join(', ')}.`);
  else {
    const added = `added up the modes in ${quote(header)} (${someOf([...modes.keys()].map(quote))}), of which none is known`;
    findings.warn('mode-rows', `${added}. To tell them apart, call them "bicycle", "car driver" and "all".`);
  }
  if (sum(tripsBy('none')) > 0) {
    const people = `${count(sum(tripsBy('none')))} people who make no trip`;
    findings.note('no-trip', `left out ${people}: ${someOf(labelsOf('none').map(quote))}.`);
  }
  const { pairs } = sumPairs({
    ...table,
    trips,
    ...(labelsOf('cyclists').length > 0 && { cyclists: tripsBy('cyclists') }),
    ...(labelsOf(driving).length > 0 && { drivers }),
  });
  // A census rounds or perturbs each row by itself.
  const ridden = pairs.trips.map((_, pair) => (pairs.cyclists?.[pair] ?? 0) + (pairs.drivers?.[pair] ?? 0));
  const raised = pairs.trips.filter((total, pair) => total < ridden[pair] - 1e-9).length;
  if (raised > 0)
    findings.warn('modes-above-total', `raised the total of ${plural(raised, 'pair')} to its cyclists and drivers.`);
  return { ...pairs, trips: pairs.trips.map((total, pair) => Math.max(total, ridden[pair])) };
}
