import {
  builtEdits,
  fitOf,
  schemeFeatures,
  type Edit,
  type Grouping,
  type Scheme,
  type SchemeFeature,
} from '@modeshare/city';
import type { Notice } from '@modeshare/diagnostics';
import type {
  AssumptionRow,
  BeforeAndAfter,
  BusRouteRow,
  CorridorRow,
  DesireLineRoutes,
  Diversion,
  PlanFigures,
  WhoGains,
} from '@modeshare/figures';
import type { LonLat } from '@modeshare/network';
import { listAssumptions } from '../model/assumptions.js';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { MeasuredScheme } from '../robustness/draws.js';
import type { StreetEffects } from '../routes/route-effects.js';
import { busDelays } from './buses.js';
import { caveatsOf } from './caveats.js';
import { compare, type Comparison } from './comparison.js';
import { corridorRows } from './corridor-rows.js';
import { desireLineRoutes } from './desire-lines.js';
import { diversionOf, newlyOverloaded } from './diversion.js';
import { figuresOf, narrowStreets } from './figures.js';
import type { SolvedScheme } from './leave-one-out.js';
import { selectLinkLeaders, selectLinkTable } from './select-link.js';
import { laneStatuses, pairTable, streetTable, type LaneStatus, type Table } from './tables.js';
import { whoGains, zoneTable } from './who-gains.js';

/** What a scheme would do. */
export interface Evaluation {
  figures: PlanFigures;
  /** The most used first. */
  corridors: CorridorRow[];
  /** Each corridor's part of the scheme. */
  parts: MeasuredScheme[];
  solved: SolvedScheme;
  outcome: Outcome;
  whoGains: WhoGains;
  diversion: Diversion;
  buses?: BusRouteRow[];
  desireLines: DesireLineRoutes[];
  /** By street. */
  streets: {
    lane: LaneStatus[];
    corridor: Int32Array;
    cyclistsBefore: Float64Array;
    cyclistsAfter: Float64Array;
    vehiclesBefore: Float64Array;
    vehiclesAfter: Float64Array;
    delay: Float64Array;
    stress: BeforeAndAfter<Float64Array>;
    cyclingPairs: number[][];
    drivingPairs: number[][];
  };
  tables: { streets: Table; pairs: Table; zones: Table; selectLink?: Table };
  newLanes: { line: LonLat[]; properties: Record<string, string | number | boolean> }[];
  /** The rest of the scheme. With `newLanes`, it reads back as the whole. */
  works: SchemeFeature[];
  /** For each of `newLanes` and then of `works`, the position of its edit in the scheme. */
  editsOfLines: number[];
  effects: StreetEffects;
  assumptions: AssumptionRow[];
  notices: Notice[];
}

/** Compares the city with and without a scheme. The model must have room for it. `streetNames` are those to make a select link analysis of. */
export function evaluate(model: Model, scheme: Scheme, grouping?: Grouping, streetNames: string[] = []): Evaluation {
  const comparison = compare(model, scheme);
  const figures = figuresOf(comparison);
  const { corridors, corridorOf } = corridorRows(comparison);
  const [before, after] = [comparison.before.flows, comparison.after.flows];
  const { delay } = comparison;
  const { totalCyclists, traffic, riding } = comparison.after;

  const built = builtEdits(scheme);
  const isBuilt = new Set(built);
  const others = scheme.filter((edit) => !isBuilt.has(edit) && edit.treatment !== 'new-street');
  const positionOf = new Map(scheme.map((edit, k) => [edit, k]));
  const narrow = new Set(narrowStreets(model, scheme));
  const gains = whoGains(comparison, grouping);
  const parts = corridors
    .map(({ number }) => built.filter(({ street }) => corridorOf[street] === number))
    .map((own) => ({ scheme: own, lengthsM: own.map(({ street }) => model.streets[street].lengthM) }));

  const { buses, notices: ofBuses } = busDelays(comparison);
  const notices = [...newlyOverloaded(comparison), ...ofBuses, ...caveatsOf(comparison, figures)];

  return {
    figures,
    corridors,
    parts,
    outcome: comparison.after,
    solved: {
      scheme,
      totalCyclists,
      traffic: { routes: traffic.routes, linkFlow: traffic.linkFlow },
      routes: riding.routes,
    },
    whoGains: gains,
    diversion: diversionOf(comparison),
    buses,
    desireLines: desireLineRoutes(comparison),
    streets: {
      lane: laneStatuses(comparison),
      corridor: corridorOf,
      cyclistsBefore: before.cyclists,
      cyclistsAfter: after.cyclists,
      vehiclesBefore: before.vehicles,
      vehiclesAfter: after.vehicles,
      delay,
      stress: { before: comparison.before.stress.level, after: comparison.after.stress.level },
      cyclingPairs: selectLinkLeaders(model, comparison.after, 'cycling'),
      drivingPairs: selectLinkLeaders(model, comparison.after, 'driving'),
    },
    tables: {
      streets: streetTable(comparison, corridorOf),
      pairs: pairTable(comparison),
      zones: zoneTable(comparison, gains),
      selectLink: streetNames.length > 0 ? selectLinkTable(comparison, streetNames) : undefined,
    },
    newLanes: built.map((edit) => {
      const { street: s, treatment } = edit;
      const street = model.streets[s];
      const properties = {
        street: street.id,
        name: street.name,
        road_class: street.roadClass,
        corridor: corridorOf[s],
        length_m: street.lengthM,
        narrow: narrow.has(s),
        cyclists_before: before.cyclists[s],
        cyclists_after: after.cyclists[s],
        delay: delay[s],
        treatment,
        ...fitProperties(comparison, edit),
      };
      return { line: street.line, properties };
    }),
    works: schemeFeatures(model, others),
    editsOfLines: [...built, ...others].map((edit) => positionOf.get(edit) ?? -1),
    effects: {
      lengthM: Float64Array.from(model.streets, ({ lengthM }) => lengthM),
      cyclists: { before: before.cyclists, after: after.cyclists },
      minutes: { before: before.minutes, after: after.minutes },
      stressAfter: comparison.after.stress.level,
    },
    assumptions: listAssumptions(model),
    notices,
  };
}

/** How a track or a lane sits in its street. `wideningM` and `removesParking` are read back with it. */
function fitProperties({ model, after }: Comparison, edit: Edit): Record<string, string | number | boolean> {
  if (edit.treatment !== 'track' && edit.treatment !== 'lane') return {};
  const { roomFrom, ...fit } = fitOf(model.streets[edit.street], after.map.streets[edit.street], edit, model.assumed);
  return { ...fit, roomFrom: roomFrom.join(';'), removesParking: edit.removesParking ?? false };
}
