import type { CalibrateReport, PlanReport, TreatmentRow, ValidationReport } from '@modeshare/contracts';
import { plan } from './reports.js';
import { calibration, validation } from './traffic-reports.js';

const box = (west: number, south: number, east: number, north: number) => [
  west,
  south,
  east,
  south,
  east,
  north,
  west,
  north,
  west,
  south,
];

export function cycleCounts(): ValidationReport {
  const fit = (sites: number, rankCorrelation: number) => ({
    sites,
    rankCorrelation,
    medianFactor: 1.8,
    gehUnder5: 0.75,
  });
  const [fitted, crossValidated, paper] = [0.72, 0.64, 0.49].map((correlation) => fit(4, correlation));
  const checked = { sites: 1, medianFactor: 3, gehUnder5: 1 };
  return {
    ...validation(0),
    routes: [],
    figures: { traffic: 'assumed', cycling: { expansionFactor: 0.354, fitted, crossValidated, paper, checked } },
    cycleSites: [0, 1, 10, 100, 1000].map((observed, k) => ({
      ...validation(1).sites[0],
      name: `Site ${k}`,
      use: k === 0 ? 'check' : 'fit',
      observed,
      modelled: observed,
      crossValidated: undefined,
    })),
  };
}

export function cycleCalibration(): CalibrateReport {
  const spread = { name: 'cycling.spread', value: 0.09, stdError: 0.05, unit: '', meaning: 'Spread', source: 'Counts' };
  return { ...calibration(), congestion: undefined, assumptions: [spread], validation: cycleCounts() };
}

/**
 * Tracks on row 5, which had the worst stress, draw a desire line's cyclists from row 3, and the other works lie to the south.
 * The west zone has two parts and a hole, and the east zone is half of the town.
 */
export function mixedScheme(): PlanReport {
  const body = plan();
  const { streets, figures } = body;
  const row = (number: number) => [...streets.name.keys()].filter((s) => streets.name[s] === `Row ${number}`);
  const along = (number: number, share: number) => row(number).flatMap((s) => [s, share]);
  const worksOn = (number: number, treatment: string, speedKph?: number) =>
    row(number).map((s) => ({ treatment, name: '', line: streets.line[s], speedKph }));
  const [west] = body.whoGains.zones;
  const borrowed = (name: string, value: number, place: string) => ({
    name,
    value,
    unit: '',
    meaning: name,
    source: `Borrowed from ${place} (A study). Why.`,
  });
  return {
    ...body,
    limits: undefined,
    frontier: undefined,
    figures: {
      ...figures,
      filters: 1,
      treatments: [
        { treatment: 'one-way', lengthKm: 3.3 },
        { treatment: 'contraflow', lengthKm: 3.3 },
        { treatment: 'track', lengthKm: 4.003 },
        { treatment: 'filter', places: 1 },
        { treatment: 'speed-limit', lengthKm: 3.3 },
        { treatment: 'crossing', places: 1 },
      ],
      modeShift: {
        cyclistsFromDriving: 100.4,
        cyclistsFromOtherModes: 150,
        driversToOtherModes: 29.6,
        drivingTimeElasticity: -0.512,
      },
      stress: {
        kmByLevel: { before: [60, 5, 5, 3.4], after: [63.4, 5, 5, 0] },
        lowStressTrips: { before: 0.08, after: 0.3 },
      },
    },
    assumptions: [
      borrowed('choice.coverage', 1.9, 'Chicago'),
      borrowed('choice.drivingTime', -0.059, 'Toronto'),
      borrowed('cycling.climb', 1, 'Portland'),
    ],
    streets: {
      ...streets,
      pairs: [
        [0, 1],
        [1, 0],
      ],
      stress: {
        before: streets.name.map((name) => (name === 'Row 5' ? 4 : 1)),
        after: streets.name.map(() => 1),
      },
    },
    works: [
      ...worksOn(0, 'one-way'),
      ...worksOn(1, 'contraflow'),
      ...worksOn(2, 'speed-limit', 30),
      { treatment: 'filter', name: '', line: [0.0045, 0.012] },
      { treatment: 'crossing', name: '', line: [0.024, 0.012] },
    ],
    zones: [
      { name: 'West', rings: [box(0.003, 0.003, 0.012, 0.012), box(0, 0, 0.015, 0.015), box(0, 0.02, 0.015, 0.03)] },
      { name: 'East', rings: [box(0.015, 0, 0.03, 0.03)] },
    ],
    whoGains: {
      zones: [
        { ...west, lowStressBefore: 0.07, lowStressAfter: 0.6 },
        { ...west, name: 'East', lowStressBefore: 0.3, lowStressAfter: 0.3 },
      ],
      byAttribute: [],
    },
    lowStressPairs: { before: [0.07, 0.3], after: [0.6, 0.3] },
    desireLines: [
      {
        pair: 0,
        cyclists: { before: 80, after: 95 },
        km: { before: 3.3, after: 3.45 },
        minutes: { before: 13, after: 13.8 },
        streets: { before: along(3, 1), after: [...along(3, 0.25), ...along(5, 0.75)] },
      },
    ],
    validation: cycleCounts(),
  };
}

/** With no new lanes, but for those of a path. */
export function schemeOf(...treatments: TreatmentRow[]): PlanReport {
  const body = { ...mixedScheme(), corridors: [] };
  const lengthKm = treatments.find(({ treatment }) => treatment === 'path')?.lengthKm ?? 0;
  Object.assign(body.figures, { treatments, lengthKm, narrowKm: 0, filters: undefined });
  body.figures.streetChanges.withNewLanes = { slower: 0, same: 0, faster: 0 };
  body.works = body.works?.filter((work) => treatments.some(({ treatment }) => treatment === work.treatment));
  body.streets.lane.fill('none');
  body.streets.corridor.fill(0);
  return body;
}
