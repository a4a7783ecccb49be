import type { PlanSummary } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { describeBusinessCase } from './business-case.js';
import { fixed } from './estimate-tables.js';
import { ceiling, delayCap, theCase } from './plan-case.js';
import { describeRoutes } from './plan-routes.js';
import { describeValidation } from './validation.js';

const CORRIDORS_SHOWN = 5;
const BORROWABLE = {
  'choice.coverage': 'how people respond to lanes',
  'choice.drivingTime': 'how people respond to delay',
  'cycling.discomfort': 'how cyclists choose routes',
  'congestion.crowding': 'how traffic slows a street',
};
/** What follows a treatment's length, or its number. */
const TREATMENTS: Partial<Record<string, string>> = {
  track: 'new bike lanes',
  lane: 'painted lanes',
  'bus-lane': 'bus lanes',
  path: 'new paths',
  'one-way': 'one-way streets',
  contraflow: 'contraflow cycling',
  'speed-limit': 'new speed limits',
  filter: 'modal filter',
  crossing: 'protected crossing',
};

export function describeLanes(summary: PlanSummary): string {
  const { before, tripsInFile, leftOut } = summary;
  const lines = summary.generated ? ['This is a generated city, not a real one.', ''] : [];
  if (worksOf(summary).length > 0)
    lines.push(
      ...cyclists(summary),
      ...shiftAndStress(summary),
      '',
      ...drivers(summary),
      ...othersHit(summary),
      ...(summary.routes ? describeRoutes(summary, summary.routes) : corridors(summary)),
      ...describeBusinessCase(summary),
      ...theCase(summary),
    );
  else lines.push(`No new lanes or other works: ${count(before.cyclists)} people cycle, as before.`);

  lines.push('');
  if (summary.validation) lines.push(describeValidation(summary.validation), '');
  lines.push(...ceiling(summary));
  lines.push(`${count(before.trips)} of ${count(tripsInFile)} trips were modelled.`);
  for (const { reason, trips } of leftOut) lines.push(`  ${count(trips)} left out: ${reason}`);
  lines.push(...borrowed(summary));
  const estimated = summary.assumptions.filter(({ stdError }) => stdError !== undefined).map(({ name }) => name);
  if (estimated.length > 0) lines.push(`Estimated from this city's data: ${estimated.join(', ')}.`);
  return lines.join('\n');
}

/** A line for each place that a study was borrowed from. */
function borrowed({ assumptions }: PlanSummary): string[] {
  const byPlace = new Map<string, string[]>();
  for (const [name, words] of Object.entries(BORROWABLE)) {
    const source = assumptions.find((one) => one.name === name)?.source ?? '';
    const place = /^Borrowed from ([^(.]+)/.exec(source)?.[1].trim();
    if (place) byPlace.set(place, [...(byPlace.get(place) ?? []), words]);
  }
  return [...byPlace].map(([place, all]) => `Borrowed from a study of ${place}, not measured here: ${all.join('; ')}.`);
}

function worksOf({ treatments, lengthKm, filters }: PlanSummary): string[] {
  // The results of the first release have only the totals.
  const rows = treatments ?? [
    { treatment: 'track', lengthKm },
    { treatment: 'filter', places: filters },
  ];
  return rows.flatMap(({ treatment, lengthKm: km, places }) => {
    const name = TREATMENTS[treatment] ?? treatment;
    if (places) return plural(places, name);
    return km ? `${km < 0.095 ? `${fixed(1000 * km, 0)} m` : `${fixed(km, 1)} km`} of ${name}` : [];
  });
}

const people = (trips: number): string => count(Math.round(trips));

function cyclists(summary: PlanSummary): string[] {
  const { before, after, gain, treatments = [], filters } = summary;
  const draws = filters || treatments.some(({ treatment }) => treatment !== 'track') ? 'scheme draws' : 'lanes draw';
  const change = after.cyclists - before.cyclists;
  return [
    `With ${new Intl.ListFormat('en-GB').format(worksOf(summary))}, about ${people(Math.abs(change))} ` +
      `${change < 0 ? 'fewer' : 'more'} people would cycle: ${people(after.cyclists)} instead of ` +
      `${people(before.cyclists)}, or ${percent(after.cyclists / after.trips)} of trips instead of ` +
      `${percent(before.cyclists / before.trips)}.`,
    gain.pushedByDelay >= 0
      ? `The ${draws} ${people(gain.drawnByLanes)} of them, and slower driving pushes ${people(gain.pushedByDelay)}.`
      : `The ${draws} ${people(gain.drawnByLanes)}, and quicker driving wins back ${people(-gain.pushedByDelay)}.`,
  ];
}

function shiftAndStress({ modeShift, stress }: PlanSummary): string[] {
  if (!modeShift || !stress) return [];
  const { cyclistsFromDriving, cyclistsFromOtherModes, driversToOtherModes: others } = modeShift;
  const [before, after] = [stress.lowStressTrips.before, stress.lowStressTrips.after].map((share) => percent(share));
  return [
    `Cycling gains ${people(cyclistsFromDriving)} from driving and ${people(cyclistsFromOtherModes)} from other modes, ` +
      `and driving ${others < 0 ? `gains ${people(-others)} from` : `loses ${people(others)} to`} those modes.`,
    `${after} of trips could be cycled at low stress, ${after === before ? 'as before' : `instead of ${before}`}.`,
  ];
}

function drivers(summary: PlanSummary): string[] {
  const {
    before,
    after,
    meanDrive,
    worstJourney,
    worstDelay,
    worstDelayMinutes = NaN,
    maxDelay,
    maxDelayMinutes,
  } = summary;
  const cap = ` (the cap is ${delayCap(summary)})`;
  const seconds = Math.round((meanDrive.minutesAfter - meanDrive.minutesBefore) * 60);
  const fewer = Math.round(before.drivers - after.drivers);
  return [
    `The average drive of ${fixed(meanDrive.minutesBefore, 1)} minutes would take ` +
      `${plural(Math.abs(seconds), 'second')} ${seconds < 0 ? 'less' : 'longer'}, and ${count(Math.abs(fewer))} ` +
      `${fewer < 0 ? 'more' : 'fewer'} people would drive.`,
    worstJourney
      ? `The journey hit hardest, from ${worstJourney.origin} to ${worstJourney.destination}, would take ` +
        `${percent(worstDelay)} longer${maxDelay === undefined ? '' : cap}.`
      : 'No journey would take longer.',
    ...(maxDelayMinutes === undefined
      ? []
      : [`The most that any journey loses is ${fixed(worstDelayMinutes, 1)} min${cap}.`]),
  ];
}

function othersHit({ diversion, buses = [] }: PlanSummary): string[] {
  const [street, [bus]] = [diversion?.residential.at(0), buses];
  const seconds = bus && Math.round(60 * (bus.minutesAfter - bus.minutesBefore));
  return [
    street &&
      `Of the residential streets, ${street.name} gains most: ${count(Math.round(street.vehiclesAfter - street.vehiclesBefore))} vehicles in the peak hour.`,
    seconds > 0 &&
      `The bus hit hardest, ${bus.route} to ${bus.towards}, would take ${plural(seconds, 'second')} longer.`,
  ].flatMap((line) => line || []);
}

function corridors(summary: PlanSummary): string[] {
  if (summary.corridors.length === 0) return [];
  const rest = summary.corridors.length - CORRIDORS_SHOWN;
  return [
    '',
    'The busiest new corridors:',
    ...summary.corridors.slice(0, CORRIDORS_SHOWN).map(({ name, lengthKm }) => `  ${fixed(lengthKm, 1)} km  ${name}`),
    ...(rest > 0 ? [`  and ${rest} more`] : []),
  ];
}
