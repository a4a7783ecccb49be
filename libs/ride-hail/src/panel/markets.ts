import type { Weather } from '@modeshare/bike-share';
import { TAXI, weekStart } from '../records.js';
import type { Competitors, MarketDefinition } from '../market/market-definition.js';
import type { Allocation } from './allocation.js';
import { dayOf, hourOf, LEAD, PERIOD_MINUTES, PERIODS, WINDOW_PERIODS, WINDOWS, type Panel } from './panel.js';
import { baseFare } from './prices.js';

/** All that the markets are made from. */
export interface Markets {
  definition: MarketDefinition;
  competitors: Competitors;
  /** In order of weeks. */
  panels: Panel[];
  allocation?: Allocation;
  rain?: Weather;
}

/** Walks the routes and quarter hours in which anybody rode, by week, zone, period and district. */
export class MarketCursor {
  panel: Panel;
  zone = 0;
  period = 0;
  spot = 0;
  district = 0;
  /** Of the week. */
  hour = 0;
  block = 0;
  /** Since the first panel began, counting only the weeks that have one. */
  day = 0;
  isRaining = false;
  /** The reference, then the other services whose companies have records that day. */
  offered: number[] = [];
  /** By service. */
  readonly trips: Float64Array;
  /** Of the services offered. */
  total = 0;

  constructor(private readonly markets: Markets) {
    this.panel = markets.panels[0];
    this.trips = new Float64Array(markets.definition.services.length);
  }

  /** `withReference` skips the markets in which the reference had no trip, where that is quicker. */
  forEach(visit: () => void, withReference = false): void {
    const { definition, competitors, panels, allocation, rain } = this.markets;
    const { reference, others } = competitors;
    const companies = definition.companies.length;
    const allocated = allocation?.services ?? [];
    const isSparse = allocated.length === 0 || (withReference && !allocated.includes(reference));
    for (const [w, panel] of panels.entries()) {
      this.panel = panel;
      const isWet = wetPeriods(panel.week, rain);
      const offered = Array.from({ length: 7 }, (_, day) =>
        [reference, ...others].filter((s) => panel.isRunning[day * companies + definition.companyOf[s]]),
      );
      for (let spot = 0; spot < definition.zones.length * PERIODS; spot++) {
        const period = spot % PERIODS;
        if (period < LEAD) continue;
        this.offered = offered[dayOf(period)];
        if (this.offered[0] !== reference || this.offered.length < 2) continue;
        this.spot = spot;
        this.period = period;
        this.zone = Math.floor(spot / PERIODS);
        this.hour = hourOf(period);
        this.block = definition.blocks.ofHour[this.hour];
        this.day = 7 * w + dayOf(period);
        this.isRaining = isWet[period];
        this.visitSpot(visit, isSparse);
      }
    }
  }

  private visitSpot(visit: () => void, isSparse: boolean): void {
    const { definition, allocation } = this.markets;
    const { trips, spot, offered } = this;
    const { cells, pickUps } = this.panel;
    const end = cells.first[spot + 1];
    let cell = cells.first[spot];
    for (let district = 0; district < definition.districts && !(isSparse && cell === end); district++) {
      if (isSparse) district = cells.district[cell];
      for (let s = 0; s < trips.length; s++) trips[s] = 0;
      for (; cell < end && cells.district[cell] === district; cell++) trips[cells.service[cell]] = cells.trips[cell];
      if (allocation) {
        const { services, shares } = allocation;
        const at = ((this.zone * 24 + (this.hour % 24)) * definition.districts + district) * services.length;
        for (let k = 0; k < services.length; k++)
          trips[services[k]] =
            shares[at + k] * pickUps[spot * definition.companies.length + definition.companyOf[services[k]]];
      }
      let total = 0;
      for (let k = 0; k < offered.length; k++) total += trips[offered[k]];
      this.total = total;
      this.district = district;
      if (total > 0) visit();
    }
  }

  /** What sets its tastes apart: the cell × 4, + 2 to an airport, + 1 in the rain. A cell is an area × the blocks + a block. */
  get kind(): number {
    const { zones, blocks, destinations } = this.markets.definition;
    const cell = zones[this.zone].area * blocks.names.length + this.block;
    return 4 * cell + 2 * Number(destinations[this.district].isAirport) + Number(this.isRaining);
  }

  get minutes(): number {
    return this.panel.minutes[this.window];
  }

  /** Equation 18. */
  price(service: number): number {
    return this.surge(service) * this.baseFare(service);
  }

  baseFare(service: number): number {
    const { window, panel } = this;
    return baseFare(panel.fares[service], panel.km[window], panel.minutes[window]);
  }

  /** Whether its surge and wait here are those of other quarter hours, for want of a quote or a trip. */
  isFilledIn(service: number): boolean {
    const { isQuoted, cells } = this.panel;
    if (isQuoted[service] || this.markets.definition.services[service] === TAXI) return false;
    return !cells.service.subarray(cells.first[this.spot], cells.first[this.spot + 1]).includes(service);
  }

  surge(service: number): number {
    return this.panel.surge[this.spot * this.trips.length + service];
  }

  wait(service: number): number {
    return this.panel.wait[this.spot * this.trips.length + service];
  }

  private get window(): number {
    return (
      (this.zone * this.markets.definition.districts + this.district) * WINDOWS +
      Math.floor(this.period / WINDOW_PERIODS)
    );
  }
}

export function wetPeriods(week: number, rain: Weather | undefined): boolean[] {
  const isWet = new Array<boolean>(PERIODS).fill(false);
  rain?.localMinute.forEach((minute, k) => {
    const isRain = rain.rainMm ? rain.rainMm[k] > 0 : /rain|drizzle|shower|storm/i.test(rain.conditions?.[k] ?? '');
    const [from, to] = [minute, minute + rain.minutes].map((end) =>
      Math.max(0, LEAD + Math.round((end - weekStart(week)) / PERIOD_MINUTES)),
    );
    if (isRain) isWet.fill(true, from, to);
  });
  return isWet;
}
