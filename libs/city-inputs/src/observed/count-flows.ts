import type { TrafficCount } from '@modeshare/city';
import { plural, someOf } from '@modeshare/diagnostics';
import { grouped, quote, Sieve, type Findings, type ReadOptions } from '@modeshare/files';
import { bearingOf } from '@modeshare/network';
import { mean, sum } from '@modeshare/numerics';
import { isInPeak, isWeekend, peakLabel, type Peak } from '@modeshare/tables';
import type { CountMode } from './count-columns.js';
import type { Period } from './count-period.js';
import type { Figure, Figures } from './count-rows.js';
import { holdsBearings, travelOf, type Travel } from './directions.js';

/** What the steps from figures to counts share. */
interface Reduction {
  period: Period;
  peak: Peak;
  sieve: Sieve;
  travel: (figure: Figure) => Travel;
  /** Sites, by what the user should know of them. */
  remarks: Map<keyof typeof REMARKS, Set<string>>;
}

const REMARKS = {
  'weekend-counts': 'counted only at weekends',
  'part-of-peak': 'counted for only part of the peak, whose mean stands for all of it',
  'repeated-counts': 'with several figures for the same direction and time, which were averaged',
  'several-days': 'counted on several days, which were averaged',
  'directions-summed': 'with two directions that are not compass points, which were summed',
};

const ALL_PARTS = /^(all|total)( (motor )?(vehicles|lanes|classes))?$/i;
const WHOLE_JUNCTION = /^(?:(?:all|total|both|combined|arms|approaches|directions|movements)(?: |$))*$/i;

function remark({ remarks }: Reduction, kind: keyof typeof REMARKS, { site }: Figure): void {
  remarks.set(kind, (remarks.get(kind) ?? new Set<string>()).add(site));
}

/** The shortest step between the times of day that were counted, and an hour at most. */
function intervalMinutes(figures: Figure[]): number {
  let shortest = 60;
  for (const ofDay of grouped(figures, ({ day }) => day)) {
    const minutes = [...new Set(ofDay.map(({ minute }) => minute))].sort((a, b) => a - b);
    for (let i = 1; i < minutes.length; i++) shortest = Math.min(shortest, minutes[i] - minutes[i - 1]);
  }
  return shortest;
}

/** One direction's flow: lanes and classes are summed, days are averaged, and then so are the times of day. */
function meanFlow(figures: Figure[], stepMinutes: number, reduction: Reduction): number {
  const { period, peak } = reduction;
  const timeOf = ({ minute }: Figure): number => (period === 'day' ? NaN : minute);
  const times = grouped(figures, timeOf);
  const flows = times.map((ofTime) => {
    const days = grouped(ofTime, ({ day }) => day).map((ofDay) => {
      const parts = grouped(ofDay, ({ part }) => part);
      if (parts.length < ofDay.length) remark(reduction, 'repeated-counts', ofDay[0]);
      return sum(parts.map((ofPart) => mean(ofPart.map(({ vehicles }) => vehicles))));
    });
    if (days.length > 1) remark(reduction, 'several-days', ofTime[0]);
    return mean(days);
  });
  if (period !== 'interval') return mean(flows);
  if (times.length * stepMinutes < (peak.toHour - peak.fromHour) * 60) remark(reduction, 'part-of-peak', figures[0]);
  return (mean(flows) * 60) / stepMinutes;
}

/** A site's figures for the weekday peak of its latest year that has any. */
function currentFigures(all: Figure[], hasWeekdays: boolean, reduction: Reduction): Figure[] {
  const { period, peak, sieve } = reduction;
  let figures = all;
  const isWeekday = ({ day }: Figure): boolean => !isWeekend(day);
  const latestOnly = (): void => {
    const latest = figures.reduce((most, { year }) => (year > most ? year : most), 0);
    figures = sieve.wanted(figures, "before their site's latest year", ({ year }) => !(year < latest));
  };
  // A weekend's total is near a weekday's, and its morning is not.
  if (period === 'day') latestOnly();
  else
    figures = sieve.wanted(
      figures,
      `outside ${peakLabel(peak)}`,
      ({ minute }) => isNaN(minute) || isInPeak(minute, peak),
    );
  if (period === 'day' ? figures.some(isWeekday) : hasWeekdays)
    figures = sieve.wanted(figures, 'at weekends', isWeekday);
  else if (figures.length > 0) remark(reduction, 'weekend-counts', figures[0]);
  latestOnly();
  if (figures.some(({ part }) => ALL_PARTS.test(part))) {
    figures = sieve.wanted(figures, 'parts of a total that is given', ({ part }) => ALL_PARTS.test(part));
  }
  const anyTraffic = figures.some(({ vehicles, mode }) => vehicles > 0 || mode === 'cycle');
  return sieve.usable(figures, 'at a site that counted nothing', () => anyTraffic);
}

/** A junction's figures, in groups that add up to all that enters it. */
function armsOf(figures: Figure[], sieve: Sieve): Figure[][] {
  const isTotal = ({ direction }: Figure): boolean => WHOLE_JUNCTION.test(direction);
  if (figures.some(isTotal)) return [sieve.wanted(figures, 'parts of a total that is given', isTotal)];
  const arms = grouped(figures, ({ direction }) => direction.toLowerCase());
  sieve.usable(figures, 'of only one arm of a junction', () => arms.length > 1);
  return arms.length > 1 ? arms : [];
}

function siteCounts(all: Figure[], hasWeekdays: boolean, reduction: Reduction): TrafficCount[] {
  const { period, sieve, travel } = reduction;
  const current = currentFigures(all, hasWeekdays, reduction);
  const labelOf = (figure: Figure): string => figure.direction.toLowerCase();
  const unknown = grouped(
    current.filter((figure) => travel(figure) === 'unknown'),
    labelOf,
  );
  const hasHeading = current.some((figure) => travel(figure) !== 'unknown' && travel(figure) !== 'both');
  const isSummed = unknown.length === 2 && current.every((figure) => travel(figure) === 'unknown');
  const countOf = (figures: Figure[]): TrafficCount => {
    const [{ road, place, year }] = figures;
    const step = intervalMinutes(all.filter((figure) => !(figure.year < year || figure.year > year)));
    const vehicles = meanFlow(figures, step, reduction);
    return { site: all[0].site, road, place, vehicles, per: period === 'day' ? 'day' : 'hour' };
  };
  if (all[0].isJunction) {
    const arms = armsOf(current, sieve).map(countOf);
    return arms
      .slice(0, 1)
      .map((arm) => ({ ...arm, isJunction: true, vehicles: sum(arms.map((one) => one.vehicles)) }));
  }
  if (isSummed) {
    remark(reduction, 'directions-summed', all[0]);
    const [one, other] = unknown.map(countOf);
    return [{ ...one, vehicles: one.vehicles + other.vehicles }];
  }

  return grouped(current, (figure) => (travel(figure) === 'unknown' ? labelOf(figure) : `=${travel(figure)}`)).flatMap(
    (figures) => {
      const way = travel(figures[0]);
      if (way === 'unknown')
        sieve.unusable.add(`in the unknown direction ${quote(figures[0].direction)}`, figures.length);
      else if (way === 'both' && hasHeading) sieve.unwanted.add('totals of directions that are given', figures.length);
      else {
        const found = countOf(figures);
        if (way === 'both') return [found];
        if (typeof way === 'number') return [{ ...found, heading: way }];
        const place = way === 'along' ? found.place : [...found.place].reverse();
        return [{ ...found, place, heading: bearingOf(place[0], place[place.length - 1]) }];
      }
      return [];
    },
  );
}

/** One mode's figures, as one flow for each site and direction. `rowUnit` is what the file's rows are called. */
export function reduceFigures(
  { figures: all, rows }: Figures,
  { mode, period, peak, rowUnit }: { mode: CountMode; period: Period; peak: Peak; rowUnit: string },
  options: ReadOptions,
  findings: Findings,
): TrafficCount[] {
  const sieve = new Sieve(all.length, all.length === rows ? `${rowUnit}s` : 'figures');
  let figures = sieve.usable(all, 'with no point or line', ({ place }) => place.length > 0);
  figures = sieve.wanted(
    figures,
    `not of ${mode === 'motor' ? 'motor traffic' : 'cyclists'}`,
    (one) => one.mode === mode,
  );
  // Detectors write −1, and GIS formats 0, for a flow that is not known. But many a road has no cyclists.
  const mayBeZero = period !== 'day' || mode === 'cycle';
  figures = sieve.usable(figures, 'with no count', ({ vehicles }) => (mayBeZero ? vehicles >= 0 : vehicles > 0));
  if (period === 'interval') figures = sieve.usable(figures, 'with no time of day', ({ minute }) => minute >= 0);

  const labels = new Set(figures.map(({ direction }) => direction));
  const bearings = holdsBearings(labels);
  const travels = new Map([...labels].map((label) => [label, travelOf(label, bearings)]));
  const travel = ({ direction, place }: Figure): Travel => {
    const way = travels.get(direction) ?? 'unknown';
    return (way === 'along' || way === 'against') && place.length < 2 ? 'unknown' : way;
  };
  const reduction: Reduction = { period, peak, sieve, travel, remarks: new Map() };
  const hasWeekdays = figures.some(({ day }) => !isWeekend(day));
  const counts = grouped(figures, ({ key }) => key).flatMap((site) => siteCounts(site, hasWeekdays, reduction));

  sieve.report('counts', 'Check the hours of the peak, and the columns with `modeshare inspect`.', findings);
  for (const [kind, sites] of reduction.remarks) {
    findings[kind === 'several-days' ? 'note' : 'warn'](
      kind,
      `it has ${plural(sites.size, 'site')} ${REMARKS[kind]}: ${someOf([...sites].map(quote))}.`,
    );
  }
  const unit = `${mode === 'motor' ? 'vehicles' : 'cyclists'} ${period === 'day' ? 'a day' : 'an hour'}`;
  const isTimed = period !== 'day' && figures.some(({ minute }) => minute >= 0);
  if (isTimed) options.used?.add('peak');
  findings.facts.set(
    mode === 'motor' ? 'unit' : 'unit of cyclists',
    isTimed ? `${unit}, the mean from ${peakLabel(peak)}` : unit,
  );
  return counts;
}
