// What a city's records say, and what follows from them for two years.
import type { CityInputs, ExistingLane, LaneKind, LaterLane } from '@modeshare/city';
import { assertInput, note, warning, type Notice } from '@modeshare/diagnostics';
import { lineLengthM, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';

/** A lane as it is today, with the years in which it came to be so. */
export interface DatedLane extends ExistingLane {
  kind: LaneKind;
  opened?: number;
  upgraded?: number;
  isOffRoad: boolean;
}

/** A zone or a counter, with a figure for each of the years. One that is not known is NaN. */
export interface ObservedPlace {
  id: string;
  /** Of a counter: its road, or '', and its point or line. */
  road: string;
  place: LonLat[];
  cyclists: number[];
  /** By all modes. */
  commuters?: number[];
}

export interface ObservedCycling {
  by: 'zone' | 'counter';
  /** In order. */
  years: number[];
  places: ObservedPlace[];
}

export interface Years {
  from: number;
  to: number;
}

/** What makes a city's model that of the earlier year. */
export type EarlierCity = Pick<CityInputs, 'existingLanes' | 'zoneCyclists'> & { laterLanes: LaterLane[] };

/** A year that is not given is the only one that it could be. */
export function yearsOf({ years }: ObservedCycling, given: Partial<Years>): Years {
  const listed = `The observed cycling is of ${years.join(', ')}`;
  for (const [flag, year] of Object.entries(given))
    assertInput(year === undefined || years.includes(year), `${listed}, so --${flag} cannot be ${year}.`);
  const possible = years.filter((year) => year >= (given.from ?? 0) && year <= (given.to ?? Infinity));
  assertInput(possible.length >= 2, `${listed}, and a back-test needs an earlier year and a later one.`);
  assertInput(
    possible.length === 2 || (given.from && given.to),
    `${listed}. Choose two of those years with --from and --to.`,
  );
  return { from: possible[0], to: possible[possible.length - 1] };
}

/** Lanes that opened in the earlier year count as new, as most are built after a spring census or a year's first counts. */
export const isForecast = ({ from, to }: Years, year: number): boolean => year >= from && year < to;

/** Those of the later year itself may have been open when cycling was observed, and so are no placebo. */
export const isPlacebo = ({ to }: Years, year: number): boolean => year > to;

export const drawnKm = (lanes: ExistingLane[]): number => sum(lanes.map(({ line }) => lineLengthM(line))) / 1000;

/** A track on a street was paint until its upgrade. Any other upgrade changes nothing that the model knows of. */
function stagesOf({ opened = -Infinity, upgraded = -Infinity, ...lane }: DatedLane): LaterLane[] {
  if (upgraded <= opened || lane.isOffRoad || !lane.kind.endsWith('track')) return [{ ...lane, year: opened }];
  return [
    { ...lane, kind: lane.kind === 'track' ? 'lane' : 'contraflow lane', year: opened },
    { ...lane, year: upgraded },
  ];
}

export function earlierCity(
  lanes: DatedLane[],
  observed: ObservedCycling,
  years: Years,
): { city: EarlierCity; notices: Notice[] } {
  const { from, to } = years;
  const stages = lanes.flatMap(stagesOf);
  const laterLanes = stages.filter(({ year }) => year >= from);
  const existing = stages
    .filter(({ year }) => year < from)
    .map(({ line, cycleway, kind }) => ({ line, cycleway, kind }));
  const dated = stages.map(({ year }) => year).filter(Number.isFinite);
  assertInput(
    laterLanes.some(({ year }) => isForecast(years, year)),
    `No lane opened from ${from} to ${to - 1}, so there is nothing to forecast. ` +
      `The lanes' years run from ${dated.reduce((a, b) => Math.min(a, b))} to ${dated.reduce((a, b) => Math.max(a, b))}.`,
  );

  const start = observed.years.indexOf(from);
  const known = observed.places.filter(({ cyclists }) => !Number.isNaN(cyclists[start]));
  const zoneCyclists = { id: known.map(({ id }) => id), cyclists: known.map(({ cyclists }) => cyclists[start]) };

  const said = (notice: typeof note, kind: string, some: ExistingLane[], words: string): Notice[] =>
    some.length > 0 ? [notice(kind, `${drawnKm(some).toFixed(1)} km of ${words}`)] : [];
  return {
    city: {
      existingLanes: existing.length > 0 ? existing : undefined,
      laterLanes,
      zoneCyclists: observed.by === 'zone' ? zoneCyclists : undefined,
    },
    notices: [
      ...said(
        warning,
        'undated-lanes',
        lanes.filter(({ opened }) => opened === undefined),
        `lanes have no opening year, and are taken to have been there before ${from}.`,
      ),
      ...said(
        note,
        'upgraded-lanes',
        lanes.filter((lane) => stagesOf(lane).length > 1),
        'tracks on streets have a year of upgrade, and are taken to have been painted lanes until then.',
      ),
      ...said(
        note,
        'lanes-of-later-year',
        laterLanes.filter(({ year }) => year === to),
        `lanes opened in ${to}, perhaps after cycling was observed, and are in neither the forecast nor the placebo.`,
      ),
    ],
  };
}
