import { TAXI } from '../records.js';
import type { PanelLayout } from '../market/market-definition.js';
import { WeightedMeans } from './weighted-means.js';
import { forEachRecord, PERIODS, type FareModel, type Panel, type CodedRecords } from './panel.js';
import { Matrix, pseudoInverse } from 'ml-matrix';

const LEAST_RECORDS = 10;
const NO_MODEL: FareModel = { base: NaN, perKm: 0, perMinute: 0, r2: NaN, records: 0 };

/** Equation 18, without the multiplier. A length or time that is not known matters only if the fare depends on it. */
export function baseFare({ base, perKm, perMinute }: FareModel, km: number, minutes: number): number {
  return base + (perKm && perKm * km) + (perMinute && perMinute * minutes);
}

/** Each service's fare model, and its surge and wait in each spot. Quotes come before what the trips show. */
export function pricesOf(
  trips: CodedRecords[],
  quotes: CodedRecords[],
  { services }: PanelLayout,
  spots: number,
): Pick<Panel, 'surge' | 'wait' | 'hailedWait' | 'fares'> {
  const count = services.length;
  const taxi = services.indexOf(TAXI);
  const meansOf = (pieces: CodedRecords[], measure: 'surge' | 'wait'): WeightedMeans => {
    const means = new WeightedMeans(spots * count);
    const having = pieces.filter((piece) => piece[measure]);
    forEachRecord(having, (piece, row, spot) =>
      means.add(spot * count + piece.service[row], piece[measure]?.[row], piece.weight),
    );
    return means;
  };
  const [quotedWait, ownWait, ownSurge] = [meansOf(quotes, 'wait'), meansOf(trips, 'wait'), meansOf(trips, 'surge')];
  const hailedWait = new Float32Array(spots).map((_, spot) => (taxi < 0 ? NaN : quotedWait.at(spot * count + taxi)));
  const wait = quotedWait.toArray((at) => ownWait.at(at));
  const surge = meansOf(quotes, 'surge').toArray((at) => ownSurge.at(at));

  const [ofQuotes, ofTrips] = [quotes, trips].map((pieces) => fareModels(pieces, count, surge));
  const fares = services.map((_, s) => (s !== taxi && ofQuotes[s].records > 0 ? ofQuotes[s] : ofTrips[s]));
  const implied = new WeightedMeans(spots * count);
  forEachRecord(
    [...quotes, ...trips].filter(({ fare }) => fare),
    ({ service, fare, km, minutes, weight }, row, spot) => {
      const base = baseFare(fares[service[row]], km?.[row] ?? NaN, minutes?.[row] ?? NaN);
      if (fare && fare[row] > 0 && base > 0) implied.add(spot * count + service[row], fare[row] / base, weight * base);
    },
  );
  for (let at = 0; at < surge.length; at++) {
    if (at % count === taxi) [surge[at], wait[at]] = [1, ownWait.at(at)];
    else if (Number.isNaN(surge[at])) surge[at] = implied.at(at);
  }
  return { surge, wait, hailedWait, fares };
}

/** Least squares of the fare over its multiplier, on length and time. */
function fareModels(pieces: CodedRecords[], count: number, stated: Float32Array): FareModel[] {
  // For each service, the cross-products of 1, km, minutes and that fare.
  const products = Array.from({ length: count }, () => new Float64Array(16));
  const values = new Float64Array([1, 0, 0, 0]);
  forEachRecord(
    pieces.filter(({ fare }) => fare),
    ({ service, fare, km, minutes, surge }, row, spot) => {
      values[1] = km ? km[row] : 0;
      values[2] = minutes ? minutes[row] : 0;
      values[3] = (fare?.[row] ?? NaN) / (surge?.[row] || stated[spot * count + service[row]] || 1);
      if (!(values[3] > 0 && values[1] + values[2] >= 0)) return;
      const own = products[service[row]];
      for (let a = 0; a < 4; a++) for (let b = a; b < 4; b++) own[4 * a + b] += values[a] * values[b];
    },
  );
  return products.map((own) => {
    const [records] = own;
    if (records < LEAST_RECORDS) return NO_MODEL;
    const centred = (a: number, b: number): number => own[4 * a + b] - (own[a] * own[b]) / records;
    const varies = (a: number): number => Number(centred(a, a) > 1e-9 * own[5 * a]);
    const spread = (a: number, b: number): number => centred(a, b) * varies(a) * varies(b);
    const inverse = pseudoInverse(
      new Matrix([
        [spread(1, 1), spread(1, 2)],
        [spread(1, 2), spread(2, 2)],
      ]),
      1e-9,
    );
    const [perKm, perMinute] = inverse.mmul(Matrix.columnVector([spread(1, 3), spread(2, 3)])).to1DArray();
    const r2 = (perKm * spread(1, 3) + perMinute * spread(2, 3)) / centred(3, 3);
    return { base: (own[3] - perKm * own[1] - perMinute * own[2]) / records, perKm, perMinute, r2, records };
  });
}

/**
 * A service's own trips show its surge and wait only where it had some, so its zeros would be lost to the count model.
 * There, each is the zone's mean over the hour before and after, or else over the week.
 */
export function fillGaps(values: Float32Array, isQuoted: boolean[]): void {
  const count = isQuoted.length;
  const own = new Float32Array(PERIODS);
  const meanOf = (from: number, to: number): number => {
    let [total, known] = [0, 0];
    for (let period = Math.max(0, from); period < Math.min(PERIODS, to); period++)
      if (own[period] >= 0) [total, known] = [total + own[period], known + 1];
    return total / known;
  };
  for (let start = 0; start < values.length; start += PERIODS * count) {
    for (const s of [...isQuoted.keys()].filter((one) => !isQuoted[one])) {
      own.forEach((_, period) => (own[period] = values[start + period * count + s]));
      const ofWeek = meanOf(0, PERIODS);
      for (let period = 0; period < PERIODS && ofWeek >= 0; period++)
        if (Number.isNaN(own[period])) values[start + period * count + s] = meanOf(period - 4, period + 5) || ofWeek;
    }
  }
}
