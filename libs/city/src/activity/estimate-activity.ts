import { count, percent, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Activity, ActivityKind, LandUse, Population } from './activity.js';
import { MappedActivity } from './from-land-use.js';
import { PopulationCells } from './from-population.js';
import { jobsOfStreets, PUPILS_A_RESIDENT, RESIDENTS_A_KM, residentsOfStreets } from './from-streets.js';
import type { Frontage } from './frontage.js';

/** A town's streets are mostly residential. With less than this share, its map has only the main roads, or no classes. */
const LEAST_RESIDENTIAL_SHARE = 0.1;
const LABELS: Record<ActivityKind, string> = { residents: 'residents', jobs: 'jobs', schools: 'school places' };

/** By junction of the frontage: from a population file as far as it tells, else from the map, else from the streets. */
export function estimateActivity(
  frontage: Frontage,
  landUse: LandUse | undefined,
  population: Population | undefined,
): { activity: Activity; sources: string; notices: Notice[] } {
  const mapped = landUse && new MappedActivity(frontage, landUse);
  const cells = population && new PopulationCells(frontage, population);
  const notices = cells?.notices() ?? [];
  const sources: string[] = [];
  const best = (kind: ActivityKind, [estimate, ofMap]: [Float64Array, number]): Float64Array => {
    const given = population?.[kind];
    const amounts = cells && given ? cells.shared(given, estimate) : estimate;
    const source = given ? 'from --population' : sourceOf(ofMap / (sum(estimate) || 1), kind);
    sources.push(`${count(Math.round(sum(amounts)))} ${LABELS[kind]}, ${source}`);
    return amounts;
  };

  const onStreets = residentsOfStreets(frontage);
  const residents = best('residents', mapped?.residents(onStreets) ?? [onStreets, 0]);
  const atWork = jobsOfStreets(frontage, residents);
  const jobs = best('jobs', mapped?.jobs(atWork) ?? [atWork, 0]);
  const schools = best('schools', mapped?.schools(residents) ?? [residents.map((own) => PUPILS_A_RESIDENT * own), 0]);

  if (!population && frontage.residentialShare < LEAST_RESIDENTIAL_SHARE) {
    const message =
      `Only ${percent(frontage.residentialShare)} of the network's length is residential, so it seems to lack the streets ` +
      'that people live on, or their classes. Its residents may be far too few: give them with --population.';
    notices.push(warning('few-residential-streets', message));
  }
  return { activity: { residents, jobs, schools }, sources: sources.join('; '), notices };
}

function sourceOf(mappedShare: number, kind: ActivityKind): string {
  const [ofMap, ofStreets] = {
    residents: ['buildings', `the streets, at ${RESIDENTS_A_KM} a km`],
    jobs: ['buildings, land use and shops', 'main roads and centres'],
    schools: ["the map's schools", 'where people live'],
  }[kind];
  if (mappedShare < 0.005) return `estimated from ${ofStreets}`;
  if (mappedShare > 0.995) return `estimated from ${ofMap}`;
  return `estimated from ${ofMap} (${Math.round(100 * mappedShare)}%) and from ${ofStreets}`;
}
