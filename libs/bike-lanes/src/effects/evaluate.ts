import { lengthOf } from '@modeshare/city';
import { percent, warning, type Notice } from '@modeshare/diagnostics';
import type { CorridorRow, PlanFigures, WhoGains } from '@modeshare/figures';
import type { LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { listAssumptions } from '../assumptions.js';
import type { Grouping } from '../brief/groups.js';
import type { Stretch } from '../checks/summary.js';
import type { Model } from '../model/model.js';
import { notConverged } from '../model/plausibility.js';
import { isLeftNarrow } from '../model/road-space.js';
import { Simulator } from '../simulator.js';
import { figuresOf, narrowKm, type Comparison } from './figures.js';
import { runsOf } from './runs.js';
import { rise, streetUse } from './street-effects.js';
import { mainUsers, usersTable } from './street-users.js';
import { laneStatuses, pairTable, streetTable, type LaneStatus, type Table } from './tables.js';
import { whoGains, zoneTable } from './who-gains.js';

/** What a set of new lanes would do. */
export interface Evaluation {
  figures: PlanFigures;
  /** The most used first. */
  corridors: CorridorRow[];
  /** Each corridor's lanes. */
  stretches: Stretch[];
  whoGains: WhoGains;
  /** By street. */
  streets: {
    lane: LaneStatus[];
    corridor: Int32Array;
    cyclistsBefore: Float64Array;
    cyclistsAfter: Float64Array;
    vehiclesBefore: Float64Array;
    vehiclesAfter: Float64Array;
    delay: Float64Array;
    cyclingPairs: number[][];
    drivingPairs: number[][];
  };
  tables: { streets: Table; pairs: Table; zones: Table; users?: Table };
  newLanes: { line: LonLat[]; properties: Record<string, string | number | boolean> }[];
  assumptions: ReturnType<typeof listAssumptions>;
  notices: Notice[];
}

/** `lanes` are streets. `streetNames` are those whose users are to be listed. */
export function evaluate(model: Model, lanes: number[], grouping?: Grouping, streetNames: string[] = []): Evaluation {
  const comparison = compare(model, lanes);
  const figures = figuresOf(comparison);
  const { corridors, corridorOf } = corridorsOf(comparison);
  const [before, after] = [comparison.before.use, comparison.after.use];
  const delay = before.minutes.map((minutes, s) => rise(minutes, after.minutes[s]));

  const gains = whoGains(comparison, grouping);
  const stretches = corridors
    .map(({ number }) => lanes.filter((s) => corridorOf[s] === number))
    .map((own) => ({ lanes: own, lengthsM: own.map((s) => model.streets[s].lengthM) }));

  const notices: Notice[] = [];
  if (!comparison.after.traffic.converged) notices.push(notConverged('Traffic with the lanes', figures.relativeGap));
  if (figures.narrowKm > 0) {
    const message =
      `${figures.narrowKm.toFixed(1)} km of the new lanes (${percent(figures.narrowKm / figures.lengthKm)}) are on ` +
      'two-way streets that would keep under 5.5 m for cars, and so need parking removed or one-way working. ' +
      'Where the network gives no width, it is assumed from the road class.';
    notices.push(warning('narrow-streets', message));
  }

  return {
    figures,
    corridors,
    stretches,
    whoGains: gains,
    streets: {
      lane: laneStatuses(comparison),
      corridor: corridorOf,
      cyclistsBefore: before.cyclists,
      cyclistsAfter: after.cyclists,
      vehiclesBefore: before.vehicles,
      vehiclesAfter: after.vehicles,
      delay,
      cyclingPairs: mainUsers(model, comparison.after, 'cycling'),
      drivingPairs: mainUsers(model, comparison.after, 'driving'),
    },
    tables: {
      streets: streetTable(comparison, corridorOf),
      pairs: pairTable(comparison),
      zones: zoneTable(comparison, gains),
      users: streetNames.length > 0 ? usersTable(comparison, streetNames) : undefined,
    },
    newLanes: lanes.map((s) => {
      const street = model.streets[s];
      const properties = {
        street: street.id,
        name: street.name,
        road_class: street.roadClass,
        corridor: corridorOf[s],
        length_m: street.lengthM,
        narrow: isLeftNarrow(street, model.driving.carriageways[s]),
        cyclists_before: before.cyclists[s],
        cyclists_after: after.cyclists[s],
        delay: delay[s],
      };
      return { line: street.line, properties };
    }),
    assumptions: listAssumptions(model),
    notices,
  };
}

function compare(model: Model, lanes: number[]): Comparison {
  const simulator = new Simulator(model);
  const outcomeOf = (built: number[]): Comparison['after'] => {
    const outcome = simulator.exact(built);
    return { ...outcome, use: streetUse(model, new Set(built), outcome) };
  };
  return { model, lanes, before: outcomeOf([]), after: outcomeOf(lanes) };
}

function corridorsOf({ model, lanes, before, after }: Comparison): {
  corridors: CorridorRow[];
  corridorOf: Int32Array;
} {
  const { streets } = model;
  const corridorOf = new Int32Array(streets.length);
  const corridors = runsOf(model, new Set(lanes))
    .map((run) => {
      const lengthM = lengthOf(streets, run.lanes);
      const mean = (values: Float64Array): number =>
        sum(run.lanes.map((s) => values[s] * streets[s].lengthM)) / lengthM;
      const total = (values: Float64Array): number => sum(run.lanes.map((s) => values[s]));
      const effects = {
        name: run.name,
        lengthKm: lengthM / 1000,
        narrowKm: narrowKm(model, run.lanes),
        cyclistsBefore: mean(before.use.cyclists) || 0,
        cyclistsAfter: mean(after.use.cyclists) || 0,
        delay: rise(total(before.use.minutes), total(after.use.minutes)),
      };
      return { run, effects };
    })
    .sort((a, b) => b.effects.cyclistsAfter - a.effects.cyclistsAfter)
    .map(({ run, effects }, i) => {
      for (const s of [...run.lanes, ...run.gaps]) corridorOf[s] = i + 1;
      return { number: i + 1, ...effects };
    });
  return { corridors, corridorOf };
}
