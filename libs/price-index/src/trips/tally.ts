import { blockOfEachHour, PERIOD_UNITS, periodOf, type Period, type PeriodUnit } from '@modeshare/calendar';
import { chosen } from '@modeshare/diagnostics';
import { INDEX_CHOICES } from '@modeshare/figures';
import { TAXI, WEEK_MINUTES, weekStart, type RideRecords } from '@modeshare/ride-hail';

/** The paper's Table 1. */
const USUAL_BLOCKS = {
  'Morning rush': 'Mon-Fri 5-9',
  'Weekday day': 'Mon-Fri 9-17',
  'Evening rush': 'Mon-Fri 17-19',
  'Weekday evening': 'Mon-Fri 19-23',
  'Weekend day': 'Sat-Sun 6-17',
  'Weekend evening': 'Sat-Sun 17-23',
  'Bar hours': 'Thu-Sat 23-3',
};
const PRODUCTS = INDEX_CHOICES.products;
const SURGE_WINDOW_MINUTES = 30;

/** How trips become a panel. */
export interface Grouping {
  /** A service, or a service between two zones. */
  products: (typeof PRODUCTS)[number];
  period: PeriodUnit;
  /** For each hour of the week. */
  blockOfHour: (string | undefined)[];
}

/** From a user's choices. Modes get the paper's blocks, and zone pairs, whose cells are thinner, none. */
export function groupingOf(given: { products: string; period: string; blocks: Record<string, string> }): Grouping {
  const products = chosen('products', PRODUCTS, given.products);
  const period = chosen('period', PERIOD_UNITS, given.period || 'week');
  const usual = products === 'mode' ? USUAL_BLOCKS : { '': '0-24' };
  return {
    products,
    period,
    blockOfHour: blockOfEachHour(Object.keys(given.blocks).length > 0 ? given.blocks : usual),
  };
}

/** A product in a period and block. A mean is NaN where no trip has the measure. */
export interface Cell {
  period: Period;
  block: string;
  product: string;
  records: number;
  trips: number;
  fare: number;
  km: number;
  minutes: number;
  multiplier: number;
  surgeTrips: number;
}

export interface Tally {
  cells: Cell[];
  /** Those with a record, since 1970. */
  days: number[];
  leftOut: Record<string, number>;
}

/** One file's share of a week. `rate` is the share of all trips that it holds, or 0 for all. */
export interface Sample {
  records: RideRecords;
  rate: number;
}

class Mean {
  private total = 0;
  private weight = 0;

  add(value: number | undefined, weight = 1): void {
    if (value === undefined || Number.isNaN(value)) return;
    this.total += weight * value;
    this.weight += weight;
  }

  get value(): number {
    return this.total / this.weight;
  }
}

type OpenCell = Omit<Cell, 'fare' | 'km' | 'minutes' | 'multiplier'> &
  Record<'fare' | 'km' | 'minutes' | 'multiplier', Mean>;

/**
 * One week's trips, by product, period and block (§2.2). A trip's multiplier is its own, or else the mean of those quoted
 * for its service, zone and half hour. It is a surge trip if any service surged in that zone and half hour.
 */
export function tallyWeek(week: number, trips: Sample[], quotes: RideRecords[], grouping: Grouping): Tally {
  const { surging, quoted } = surgeOf(
    trips.map(({ records }) => records),
    quotes,
  );
  const firstDay = weekStart(week) / 1440;
  const periods = Array.from({ length: 7 }, (_, day) => periodOf(firstDay + day, grouping.period));
  const cells = new Map<string, OpenCell>();
  const days = new Set<number>();
  const leftOut: Record<string, number> = {};

  for (const { records, rate } of trips) {
    const { services, zones, origin, destination } = records;
    const weight = 1 / (rate || 1);
    forEachRow(records, (row) => {
      const hour = Math.floor(records.minute[row] / 60);
      const [period, block, { name }] = [
        periods[Math.floor(hour / 24)],
        grouping.blockOfHour[hour],
        services[records.service[row]],
      ];
      const isPair = grouping.products === 'pair';
      days.add(firstDay + Math.floor(hour / 24));
      if (block === undefined || (isPair && (origin[row] < 0 || destination[row] < 0))) {
        const reason = block === undefined ? 'in no time block' : 'a zone that is not known';
        leftOut[reason] = (leftOut[reason] ?? 0) + 1;
        return;
      }
      const product = isPair ? `${name}, ${zones[origin[row]]} to ${zones[destination[row]]}` : name;
      const key = `${period.at}\n${block}\n${product}`;
      let cell = cells.get(key);
      if (!cell) {
        const means = { fare: new Mean(), km: new Mean(), minutes: new Mean(), multiplier: new Mean() };
        cells.set(key, (cell = { period, block, product, records: 0, trips: 0, surgeTrips: 0, ...means }));
      }
      const window = surging.size + quoted.size > 0 ? windowOf(records, row) : '';
      cell.records++;
      cell.trips += weight;
      if (surging.has(window)) cell.surgeTrips += weight;
      // A trip with no fare, as in a dispatcher's records, still counts as a trip.
      cell.fare.add(records.fare?.[row] || undefined, weight);
      cell.km.add(records.km?.[row], weight);
      cell.minutes.add(records.minutes?.[row], weight);
      cell.multiplier.add(name === TAXI ? 1 : records.surge?.[row] || quoted.get(`${window}\n${name}`)?.value, weight);
    });
  }
  return {
    cells: [...cells.values()].map(({ fare, km, minutes, multiplier, ...cell }) => ({
      ...cell,
      fare: fare.value,
      km: km.value,
      minutes: minutes.value,
      multiplier: multiplier.value,
    })),
    days: [...days],
    leftOut,
  };
}

/** Not those that lead in from the week before. */
function forEachRow({ minute }: RideRecords, visit: (row: number) => void): void {
  for (let row = 0; row < minute.length; row++) if (minute[row] >= 0 && minute[row] < WEEK_MINUTES) visit(row);
}

const windowOf = ({ minute, zones, origin }: RideRecords, row: number): string =>
  `${Math.floor(minute[row] / SURGE_WINDOW_MINUTES)} ${zones[origin[row]] ?? ''}`;

function surgeOf(trips: RideRecords[], quotes: RideRecords[]): { surging: Set<string>; quoted: Map<string, Mean> } {
  const [surging, quoted] = [new Set<string>(), new Map<string, Mean>()];
  for (const records of [...trips, ...quotes]) {
    const { surge, services, service } = records;
    if (!surge) continue;
    const areQuotes = quotes.includes(records);
    forEachRow(records, (row) => {
      if (surge[row] > 1) surging.add(windowOf(records, row));
      if (!areQuotes) return;
      const key = `${windowOf(records, row)}\n${services[service[row]].name}`;
      (quoted.get(key) ?? quoted.set(key, new Mean()).get(key))?.add(surge[row]);
    });
  }
  return { surging, quoted };
}
