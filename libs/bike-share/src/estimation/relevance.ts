import { addScaled, fTail } from '@modeshare/econometrics';
import { dot, standardDeviation } from '@modeshare/numerics';
import type { Density } from '../space/density.js';
import type { Geography } from '../space/geography.js';
import { instrumentBasis } from './instruments.js';
import type { RingColumn } from './rings.js';
import { withoutEffects } from './window-effects.js';

/** Columns for each station, of its own surroundings and again of its neighbours'. More would fit anything. */
const COLUMNS_PER_STATION = 1 / 8;

/** How well the instruments explain an availability (Kabra et al. 2020, Table 4). */
export interface Relevance {
  /** With the effects alone; with the station's own rings too; and with its neighbours' as well. */
  adjustedR2: [effects: number, focal: number, all: number];
  /** Of all the rings, counting a station's windows as one observation. */
  f: { statistic: number; df1: number; df2: number; pValue: number };
}

export interface Panel {
  /** The stations and windows that have a status. */
  units: number[];
  windows: number;
  districtOf: Int32Array;
}

/** Equation B.1, for each outcome. Outcomes and rings are by station and window. */
export function relevanceOf(
  { units, windows, districtOf }: Panel,
  rings: RingColumn[],
  outcomes: Float64Array[],
): Relevance[] {
  const [window, station] = [units.map((unit) => unit % windows), units.map((unit) => Math.floor(unit / windows))];
  const district = station.map((s) => districtOf[s]);
  const clear = withoutEffects(window, district, new Float64Array(units.length).fill(1));
  const effects = 1 + new Set(window.map((w, k) => `${w} ${district[k]}`)).size - new Set(district).size;
  const stations = new Set(station).size;
  const ofUnits = (values: Float64Array): Float64Array => Float64Array.from(units, (unit) => values[unit]);
  const [own, others] = [true, false].map((wanted) =>
    rings.filter(({ isFocal }) => isFocal === wanted).map(({ values }) => ofUnits(values)),
  );
  const focal = instrumentBasis([], own, COLUMNS_PER_STATION * stations, clear);
  const all = instrumentBasis(focal, others, focal.length + COLUMNS_PER_STATION * stations, clear);

  return outcomes.map(ofUnits).map((outcome) => {
    const variance = standardDeviation(outcome) ** 2;
    const [before, withFocal, withAll] = [[], focal, all].map((basis) => {
      const residual = clear(outcome);
      for (const column of basis) addScaled(residual, -dot(column, residual), column);
      return dot(residual, residual);
    });
    const adjusted = (left: number, columns: number): number =>
      1 - left / (units.length - effects - columns) / variance;
    const [df1, df2] = [all.length, stations - all.length - 1];
    const statistic = (before - withAll) / df1 / (withAll / df2);
    return {
      adjustedR2: [adjusted(before, 0), adjusted(withFocal, focal.length), adjusted(withAll, all.length)],
      f: { statistic, df1, df2, pValue: statistic > 0 ? fTail(statistic, df1, df2) : 1 },
    };
  });
}

/** For each station and window, the mean of naba over the sources that have the station among their closest. */
export function availabilityAround({ sets, stations }: Geography, { nearby }: Density): Float64Array {
  const windows = nearby.length;
  const [totals, sources] = [new Float64Array(stations.length * windows), new Float64Array(stations.length)];
  sets.forEach(({ first, end, closest: own }, set) => {
    for (const s of own) {
      sources[s] += end - first;
      for (let w = 0; w < windows; w++) totals[s * windows + w] += (end - first) * nearby[w][set];
    }
  });
  return totals.map((total, at) => total && total / sources[Math.floor(at / windows)]);
}
