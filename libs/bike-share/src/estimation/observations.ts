import { sum } from '@modeshare/numerics';
import type { Demand } from '../flows/demand.js';
import { UNSEEN } from '../history/movements.js';
import { availabilityOf, IN_STOCK } from '../history/totals.js';
import type { Usage } from '../history/usage.js';
import type { Geography } from '../space/geography.js';

/** A state in which fewer trips are to be expected says too little: the logarithm of its use would be biased. */
const MIN_TRIPS_EXPECTED = 2;
/** The states of more neighbours would not fit in a number. */
const MAX_NEIGHBOURS = 52;

/** A station's use while in stock, in one window and one state of its neighbours. */
export interface Observation {
  station: number;
  window: number;
  /** The observations of one unit share a mean δ, which is what their neighbours see. It is the station and window. */
  unit: number;
  /** For each of the station's neighbours, its unit if it is in stock, and else −1. */
  rivals: Int32Array;
  /** For each neighbour, the share of the time that it counts for. One that is too far off to make a state of its own has its availability. */
  presence?: Float64Array;
  /** σ: this state's share of the unit's time in stock. */
  weight: number;
  tripsAnHour: number;
  /** If not, it is too thin for the moments, and only stands in for its unit beside the neighbours. */
  counts: boolean;
}

export interface Observed {
  observations: Observation[];
  /** Of the time in stock, the share in the states that count. */
  coverage: number;
  statesWithNoUse: number;
  statesTooThin: number;
}

interface State {
  /** One in which it held. */
  period: number;
  hours: number;
  trips: number;
  /** The hours, each weighted by its intensity. */
  exposure: number;
}

/**
 * The commonest local stock-out states of each station and window. Half a trip is added to each: the logarithm of a
 * Poisson count is then nearly unbiased, and a state with no use needs no other treatment.
 */
export function observationsOf(
  usage: Usage,
  { neighbours, closeNeighbours }: Pick<Geography, 'neighbours' | 'closeNeighbours'>,
  { usualRates, hidden }: Pick<Demand, 'usualRates' | 'hidden'>,
  topStates: number,
): Observed {
  const { periods, windows, stock, totals } = usage;
  const { present } = availabilityOf(totals);
  const observed: Observed = { observations: [], coverage: 0, statesWithNoUse: 0, statesTooThin: 0 };
  const allHours = sum(totals.inStock.hours);
  neighbours.forEach((others, station) => {
    const isClose = others.map((other) => closeNeighbours[station].includes(other));
    statesOf(usage, station, closeNeighbours[station]).forEach((states, window) => {
      const unit = station * windows + window;
      const presence = new Float64Array(others.map((other, n) => (isClose[n] ? 1 : present[other * windows + window])));
      const rivalsIn = (period: number): Int32Array =>
        new Int32Array(
          others.map((other, n) =>
            (!isClose[n] || stock[other * periods.length + period] === IN_STOCK) &&
            totals.inStock.hours[other * windows + window] > 0
              ? other * windows + window
              : -1,
          ),
        );
      const add = (period: number, weight: number, tripsAnHour: number, counts: boolean): void =>
        void observed.observations.push({
          station,
          window,
          unit,
          rivals: rivalsIn(period),
          presence,
          weight,
          tripsAnHour,
          counts,
        });
      const top = states.sort((a, b) => b.hours - a.hours || a.period - b.period).slice(0, topStates);
      const kept = top.filter(({ exposure }) => (exposure * usualRates[unit]) / hidden[unit] >= MIN_TRIPS_EXPECTED);
      observed.statesTooThin += top.length - kept.length;
      for (const { period, hours, trips, exposure } of kept) {
        add(period, hours / totals.inStock.hours[unit], (hidden[unit] * (trips + 0.5)) / exposure, true);
        observed.coverage += hours / allHours;
        observed.statesWithNoUse += Number(trips === 0);
      }
      if (kept.length === 0 && top.length > 0) add(top[0].period, 1, usualRates[unit], false);
    });
  });
  return observed;
}

/** By window. */
function statesOf(
  { periods, windows, windowOf, stock, departures, snapshots, intensity }: Usage,
  station: number,
  others: number[],
): State[][] {
  const code = new Float64Array(periods.length);
  for (const other of others.slice(0, MAX_NEIGHBOURS)) {
    for (let p = 0, at = other * periods.length; p < periods.length; p++)
      code[p] = 2 * code[p] + (stock[at + p] === IN_STOCK ? 1 : 0);
  }
  const states = Array.from({ length: windows }, () => new Map<number, State>());
  for (let p = 0; p < periods.length; p++) {
    const taken = departures[station * snapshots + periods[p].from];
    if (stock[station * periods.length + p] !== IN_STOCK || taken === UNSEEN) continue;
    let state = states[windowOf[p]].get(code[p]);
    if (!state) states[windowOf[p]].set(code[p], (state = { period: p, hours: 0, trips: 0, exposure: 0 }));
    state.hours += periods[p].minutes / 60;
    state.exposure += (intensity[p] * periods[p].minutes) / 60;
    state.trips += taken;
  }
  return states.map((found) => [...found.values()]);
}
