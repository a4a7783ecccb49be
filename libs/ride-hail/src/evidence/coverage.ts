import type { RideEvidence } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { MAJOR_SHARE } from '../panel/days.js';
import { TAXI, weekStart, type FileSummary } from '../records.js';
import type { PanelLayout } from '../market/market-definition.js';
import type { PickUps } from './pick-ups.js';

const ALL_APPS = 'All apps';

/** Shares of the market, and Table 1 of Lam and Liu (2017), over the days that the companies have in common. */
export class Coverage {
  private readonly commonDays: Set<number>;
  private readonly taxi: number;
  /** Each company with trips, then the apps together if there are several. */
  private readonly groups: {
    name: string;
    members: number[];
    zones: Set<number>;
    days: number;
    hours: number;
    quarters: number;
  }[];
  private readonly trips: number[];
  /** Of taxis, then of apps. */
  private readonly byZone: [number, number][];
  private readonly byHour = Array.from({ length: 24 }, (): [number, number] => [0, 0]);
  /** From each day's first hour with a trip to its last, so that a file of three hours is not held to a whole day. */
  private hours = 0;

  constructor(
    accounts: FileSummary[],
    private readonly layout: PanelLayout,
  ) {
    const services = accounts.filter(({ kind }) => kind === 'trips').flatMap((account) => account.services);
    const all = sum(services.map(({ records }) => records));
    const companies = layout.companies
      .map((name, company) => ({ name, company, own: services.filter((one) => one.company === name) }))
      .filter(({ own }) => own.length > 0);
    const [first = [], ...rest] = companies
      .filter(({ own }) => sum(own.map(({ records }) => records)) >= MAJOR_SHARE * all)
      .map(({ own }) => new Set(own.flatMap(({ days }) => days)));
    this.commonDays = new Set([...first].filter((day) => rest.every((days) => days.has(day))));
    this.taxi = layout.companies.indexOf(TAXI);
    const apps = companies.filter(({ name }) => name !== TAXI).map(({ company }) => company);
    const groups = [
      ...companies.map(({ name, company }) => ({ name, members: [company] })),
      ...(apps.length > 1 ? [{ name: ALL_APPS, members: apps }] : []),
    ];
    this.groups = groups.map((group) => ({ ...group, zones: new Set(), days: 0, hours: 0, quarters: 0 }));
    this.trips = layout.companies.map(() => 0);
    this.byZone = layout.zoneIds.map(() => [0, 0]);
  }

  addWeek(week: number, pickUps: PickUps): void {
    const count = (members: number[], zone: number, from: number, minutes: number): number =>
      members.reduce((total, company) => total + pickUps.between(company, zone, from, from + minutes), 0);
    const companies = [...this.trips.keys()];
    for (let day = 0; day < 7; day++) {
      if (!this.commonDays.has(weekStart(week) / 1440 + day)) continue;
      for (const company of companies) this.trips[company] += pickUps.daily[7 * company + day];
      const busyHours: number[] = [];
      for (let zone = 0; zone < pickUps.zones; zone++) {
        for (let hour = 0; hour < 24; hour++) {
          const start = 1440 * day + 60 * hour;
          for (const company of companies) {
            const [trips, side] = [pickUps.between(company, zone, start, start + 60), company === this.taxi ? 0 : 1];
            this.byZone[zone][side] += trips;
            this.byHour[hour][side] += trips;
            if (trips > 0) busyHours[hour] = hour;
          }
          for (const group of this.groups.filter(({ members }) => count(members, zone, start, 60) > 0)) {
            group.hours++;
            for (let from = start; from < start + 60; from += 15)
              group.quarters += Number(count(group.members, zone, from, 15) > 0);
          }
        }
        for (const group of this.groups.filter(({ members }) => count(members, zone, 1440 * day, 1440) > 0)) {
          group.days++;
          group.zones.add(zone);
        }
      }
      if (busyHours.length > 0) this.hours += busyHours.length - busyHours.findIndex((hour) => hour >= 0);
    }
  }

  figures(): Pick<RideEvidence, 'commonDays' | 'shares' | 'appShareByHour' | 'coverage'> & {
    appShareByZone: number[];
  } {
    const [commonDays, zones] = [this.commonDays.size, this.layout.zoneIds.length];
    const hours = zones * this.hours;
    const hasBoth = this.trips[this.taxi] > 0 && this.trips[this.taxi] < sum(this.trips) && hours > 0;
    const appShares = (sides: [number, number][]): number[] =>
      hasBoth ? sides.map(([taxis, apps]) => apps / (taxis + apps)) : [];
    return {
      commonDays,
      shares: this.trips.flatMap((trips, c) =>
        trips > 0
          ? [{ company: this.layout.companies[c], tripsADay: trips / commonDays, share: trips / sum(this.trips) }]
          : [],
      ),
      appShareByHour: appShares(this.byHour),
      appShareByZone: appShares(this.byZone),
      coverage: (hours > 0 ? this.groups : []).map((group) => ({
        company: group.name,
        zones: group.zones.size / zones,
        days: group.days / (zones * commonDays),
        hours: group.hours / hours,
        quarters: group.quarters / (4 * hours),
      })),
    };
  }
}
