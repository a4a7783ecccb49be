import { assertInput } from '@modeshare/diagnostics';
import { fitSparseBinary, normalTail, Unit } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';
import { dummyColumns } from '../demand/dummy-columns.js';
import { TAXI } from '../records.js';
import type { MarketDefinition } from '../market/market-definition.js';
import {
  dayOf,
  flowsIn,
  forEachRecord,
  hourOf,
  LEAD,
  PERIODS,
  codedRecords,
  type Panel,
  type WeightedRecords,
} from './panel.js';

/** How a company's pick-ups divide. */
export interface Allocation {
  /** Those that the survey has. */
  services: number[];
  /** By zone, hour of the day, district and one of those services. A company's add up to 1 in each zone and hour. */
  shares: Float32Array;
}

/**
 * The probit of Lam and Liu (2017), §A.4. Cells that differ only in their day or quarter hour are fitted as one group.
 * Its effects know nothing of how far apart two places are, and so send too many trips far. Given `panels`, it also has the
 * route's share of the zone's trips whose destinations are known, such as taxis'.
 */
export function allocate(survey: WeightedRecords[], definition: MarketDefinition, panels: Panel[] = []): Allocation {
  const { zones, districts, districtOf, boroughs, companyOf, companies } = definition;
  const seen = new Map<string, { zone: number; hour: number; district: number; service: number }>();
  const days = new Set<number>();
  forEachRecord(
    survey.map((piece) => codedRecords(piece, definition)),
    ({ week, origin, destination, service }, row, spot) => {
      const period = spot % PERIODS;
      if (destination[row] < 0 || period < LEAD || definition.services[service[row]] === TAXI) return;
      const cell = {
        zone: origin[row],
        hour: hourOf(period) % 24,
        district: districtOf[destination[row]],
        service: service[row],
      };
      // Two trips in one cell count as one (footnote 35).
      seen.set([week, spot, cell.district, cell.service].join(), cell);
      days.add(7 * week + dayOf(period));
    },
  );
  assertInput(seen.size > 0, 'The survey has no app trips whose ends are both in known zones.');

  const services = [...new Set([...seen.values()].map(({ service }) => service))].sort((a, b) => a - b);
  const count = services.length;
  const successes = new Float32Array(zones.length * 24 * districts * count);
  for (const { zone, hour, district, service } of seen.values())
    successes[((zone * 24 + hour) * districts + district) * count + services.indexOf(service)]++;

  // The district's, the service's and the hour's own effects are kept beside their interactions, for the prior to lean on.
  const { levels, starts } = dummyColumns([
    zones.length,
    districts,
    count,
    24,
    boroughs.length * 24,
    boroughs.length * districts,
    boroughs.length * count,
    districts * count,
  ]);
  const regressors = panels.length > 0 ? ['log share', 'its square'] : [];
  const logShares = logSharesOf(panels, definition);
  const outcome = starts.length + regressors.length;
  const unit = new Unit(1, outcome + 1);
  [unit.rows, unit.width] = [1, outcome + 1];
  for (let k = 0; k <= regressors.length; k++) unit.columns[starts.length + k] = levels + k;
  unit.values.fill(1);
  unit.trials[0] = 4 * days.size;
  const scan = (visit: (unit: Unit, cell: number) => void): void => {
    const { columns } = unit;
    for (let cell = 0; cell < successes.length; cell++) {
      const [service, district] = [cell % count, Math.floor(cell / count) % districts];
      const hour = Math.floor(cell / (count * districts)) % 24;
      const zone = Math.floor(cell / (count * districts * 24));
      const { borough } = zones[zone];
      columns[0] = zone;
      columns[1] = starts[1] + district;
      columns[2] = starts[2] + service;
      columns[3] = starts[3] + hour;
      columns[4] = starts[4] + borough * 24 + hour;
      columns[5] = starts[5] + borough * districts + district;
      columns[6] = starts[6] + borough * count + service;
      columns[7] = starts[7] + district * count + service;
      const logShare = logShares[zone * districts + district];
      unit.values[starts.length] = logShare;
      if (outcome > starts.length) unit.values[starts.length + 1] = logShare * logShare;
      unit.values[outcome] = successes[cell] / unit.trials[0];
      visit(unit, cell);
    }
  };
  const { offset, multiples } = fitSparseBinary({ levels, regressors, scan }, 'probit');

  const shares = new Float32Array(successes.length);
  const totals = new Float64Array(zones.length * 24 * companies.length);
  const totalOf = (cell: number): number =>
    Math.floor(cell / (count * districts)) * companies.length + companyOf[services[cell % count]];
  scan((one, cell) => (totals[totalOf(cell)] += shares[cell] = normalTail(-offset - one.times(0, multiples))));
  return { services, shares: shares.map((share, cell) => share / totals[totalOf(cell)]) };
}

/** By origin and district, against an even share. Each is given half a trip more, so that none is empty. */
function logSharesOf(panels: Panel[], { zones, districts, districtOf }: MarketDefinition): Float64Array {
  const trips = new Float64Array(zones.length * districts).fill(0.5);
  flowsIn(panels, zones.length).forEach(
    (flow, at) => (trips[Math.floor(at / zones.length) * districts + districtOf[at % zones.length]] += flow),
  );
  const totals = zones.map((_, zone) => sum(trips.subarray(zone * districts, (zone + 1) * districts)));
  return trips.map((own, at) => Math.log((districts * own) / totals[Math.floor(at / districts)]));
}
