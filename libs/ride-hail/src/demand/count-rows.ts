import { sum } from '@modeshare/numerics';
import { pickUpsOf } from '../panel/days.js';
import { PERIODS } from '../panel/panel.js';
import { systematicSampler } from '../panel/systematic-sample.js';
import { WeightedMeans } from '../panel/weighted-means.js';
import { Design, EFFECTS, ENDOGENOUS, INSTRUMENTS, REGRESSORS } from './design.js';
import type { ServiceDifferences } from './service-differences.js';
import { pooledTerms } from './terms.js';

/** About how many rows the count model is fitted to, at most. */
const MOST_ROWS = 600_000;

/** The rows of the count model, by column. Each sets a service against the reference, in a market where either had a trip. */
export interface CountRows {
  /** Its level of each of the paper's effects, and last its service: a logit is biased by a constant that it leaves out. */
  levels: Int32Array[];
  regressors: Float64Array[];
  instruments: Float64Array[];
  endogenous: Float64Array[];
  /** The part of the difference in price that surge makes. */
  surged: Float64Array;
  /** The reference's share of the two's trips. */
  share: Float64Array;
  /** Those trips, times the markets that the row stands for. */
  trials: Float64Array;
  kind: Int32Array;
  /** Its zone and day, and its zone and hour. */
  cluster: Int32Array;
  zoneHour: Int32Array;
  /** Its service in its zone and block, and in its quarter hour. */
  place: Int32Array;
  time: Int32Array;
  /** 1 where a price or a wait is that of other quarter hours. */
  isFilledIn: Int32Array;
}

/** Of markets drawn in proportion to their trips. Newton's method goes over them many times, so they are laid out once. */
export function countRowsOf(pairs: ServiceDifferences): CountRows {
  const { cursor, markets } = pairs;
  const { definition, competitors, allocation, panels } = markets;
  const design = new Design(pairs, pooledTerms(definition));
  const cells = allocation ? Infinity : sum(panels.map(({ cells: { trips } }) => trips.length));
  const weightOf = systematicSampler(sum(pickUpsOf(markets)), cells, MOST_ROWS / competitors.others.length);

  const { unit } = design;
  const lists = (count: number): number[][] => Array.from({ length: count }, () => []);
  const [levels, values] = [lists(EFFECTS + 1), lists(REGRESSORS.length + INSTRUMENTS.length + ENDOGENOUS.length + 1)];
  const [fares, fleets, surged, trials, kind, cluster, zoneHour, place, time, isFilledIn] = lists(10);
  cursor.forEach(() => {
    const weight = weightOf(cursor.total);
    if (weight === 0 || definition.zones[cursor.zone].isAirport) return;
    const { trips, offered, zone, block, day, period } = cursor;
    for (const service of offered.slice(1)) {
      const both = trips[offered[0]] + trips[service];
      if (!(both > 0 && pairs.isPriced(service))) continue;
      design.begin();
      design.addRow(service, trips[offered[0]] / both);
      for (let a = 0; a < EFFECTS; a++) levels[a].push(unit.columns[a] - design.starts[a]);
      levels[EFFECTS].push(service);
      for (let a = 0; a < values.length; a++) values[a].push(unit.values[EFFECTS + a]);
      surged.push(pairs.price(service) - cursor.baseFare(service) + cursor.baseFare(offered[0]));
      fares.push(cursor.baseFare(service));
      fleets.push(zone * definition.companies.length + definition.companyOf[service]);
      trials.push(weight * both);
      kind.push(cursor.kind);
      cluster.push(unit.cell);
      zoneHour.push(24 * unit.cell + (cursor.hour % 24));
      place.push((zone * definition.blocks.names.length + block) * trips.length + service);
      time.push((Math.floor(day / 7) * PERIODS + period) * trips.length + service);
      isFilledIn.push(Number(!allocation && (cursor.isFilledIn(service) || cursor.isFilledIn(offered[0]))));
    }
  });
  const columns = values.map((column) => Float64Array.from(column));
  const rows: CountRows = {
    levels: levels.map((column) => Int32Array.from(column)),
    regressors: columns.splice(0, REGRESSORS.length),
    instruments: columns.splice(0, INSTRUMENTS.length),
    endogenous: columns.splice(0, ENDOGENOUS.length),
    surged: Float64Array.from(surged),
    share: columns[0],
    trials: Float64Array.from(trials),
    kind: Int32Array.from(kind),
    cluster: Int32Array.from(cluster),
    zoneHour: Int32Array.from(zoneHour),
    place: Int32Array.from(place),
    time: Int32Array.from(time),
    isFilledIn: Int32Array.from(isFilledIn),
  };
  return withFares(rows, Float64Array.from(fares), allocation && Int32Array.from(fleets));
}

/**
 * Surge moves a price in proportion to the fare, so its instrument is times that. Allocated trips move with the mean fare of
 * their company in their zone, which `fleets` numbers, and not with their own, so that is the one that surge multiplies.
 */
function withFares(rows: CountRows, own: Float64Array, fleets?: Int32Array): CountRows {
  const [[arrivalSurge, dropOffs], [price, wait]] = [rows.instruments, rows.endogenous];
  const excess =
    fleets &&
    centred(
      own,
      fleets,
      rows.trials.map((trials, row) => trials * (1 - rows.share[row])),
    );
  const fares = own.map((fare, row) => fare - (excess?.[row] ?? 0));
  const surged = rows.surged.map((part, row) => (part * fares[row]) / own[row]);
  return {
    ...rows,
    surged,
    instruments: [arrivalSurge.map((value, row) => value * fares[row]), dropOffs],
    endogenous: [price.map((value, row) => value - rows.surged[row] + surged[row]), wait],
  };
}

/** The values less their group's weighted mean. */
export function centred(values: Float64Array, groups: Int32Array, weights: Float64Array): Float64Array {
  const means = new WeightedMeans(groups.reduce((most, group) => Math.max(most, group + 1), 0));
  values.forEach((value, row) => means.add(groups[row], value, weights[row]));
  return values.map((value, row) => value - means.at(groups[row]) || 0);
}

/** Of a weighted regression through the origin; 0 where there is nothing to regress on. */
export function slopeOf(outcome: Float64Array, on: Float64Array, weights: Float64Array): number {
  const squares = sum(on.map((value, row) => weights[row] * value * value));
  return squares > 1e-12 * sum(weights)
    ? sum(on.map((value, row) => weights[row] * value * outcome[row])) / squares
    : 0;
}
