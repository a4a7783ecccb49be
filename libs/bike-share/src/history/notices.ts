import { count, noEffects, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Settings } from '../settings.js';
import { byStation } from './totals.js';
import type { Usage } from './usage.js';

/** Snapshots further apart than this miss much of the use. */
const SPARSE_MINUTES = 6;
/** With more of the trips than this from stations that count as out of stock, the threshold is worth a doubt. */
const LOW_STOCK_SHARE = 0.15;
export const ENOUGH_DAYS = 14;

export function usageNotices(usage: Usage, hasRecords: boolean, { method, given, days }: Settings): Notice[] {
  const { usualMinutes, hours, repeatedSnapshots, vanMoves, tripsOutside, trips, stockOutBikes, lowStockUse } = usage;
  const covered = sum(usage.hoursADay);
  const isSparse = usualMinutes > SPARSE_MINUTES;
  const [renting, inStock] = [usage.totals.rentingHours, usage.totals.inStockHours].map((some) =>
    byStation(some, usage.windows),
  );
  const idle = renting.filter((some) => some === 0).length;
  const seldom = renting.filter((some) => some > 0 && some < hours.used / 2).length;
  const neverStocked = renting.filter((some, s) => some > 0 && inStock[s] === 0).length;
  const whenOut = stockOutBikes === 0 ? 'no bike' : `${plural(stockOutBikes, 'bike')} or fewer`;
  return [
    usage.days < ENOUGH_DAYS &&
      sum(inStock) < sum(renting) &&
      warning(
        'short-history',
        `The history has only ${plural(usage.days, 'day')}. In fewer than ${ENOUGH_DAYS}, many stations seem always or never in stock, so the effect of 10% more availability is understated.`,
      ),
    method !== 'paper' &&
      !given.stockOutBikes &&
      !usage.isThresholdUntold &&
      lowStockUse.some(Number.isFinite) &&
      note(
        'told-threshold',
        `A station is taken to be out of stock with ${whenOut}, as with more it has over half of its usual use.`,
      ),
    method !== 'paper' &&
      !given.stockOutBikes &&
      usage.isThresholdUntold &&
      warning(
        'assumed-threshold',
        `One day cannot tell how readily riders take the last few bikes. A station is taken to be out of stock only with ${whenOut}. Give more days, or --assume stockOutBikes=N.`,
      ),
    idle > 0 && note('idle-stations', `${plural(idle, 'station')} never rented, and took no part.`),
    seldom > 0 &&
      warning(
        'passing-stations',
        `${plural(seldom, 'station')} rented for under half of the history. Figures are for its mean day, in which they count only in part.`,
      ),
    neverStocked > 0 &&
      warning(
        'never-in-stock',
        `${plural(neverStocked, 'station')} never had more than ${plural(stockOutBikes, 'bike')}. Their losses are those of an average station, and they are not ranked.`,
      ),
    !hasRecords &&
      (isSparse ? warning : note)(
        'use-from-counts',
        `Use is the fall in each station's count between snapshots, which are ${count(usualMinutes)} minutes apart. ` +
          `That is a lower bound${isSparse ? ', and at this spacing a loose one' : ''}. ` +
          (trips.hidden > 0
            ? `${percent(trips.hidden / trips.seen)} is added for bikes that left as others came. `
            : '') +
          'Trip records would give the true use.',
      ),
    trips.atLowStock > LOW_STOCK_SHARE * trips.seen &&
      stockOutBikes > 0 &&
      warning(
        'low-stock-use',
        `${percent(trips.atLowStock / trips.seen)} of trips begin at a station with ${plural(stockOutBikes, 'bike')} or fewer, which counts as out of stock. ` +
          "The paper's effects of availability count those as gained, and so are too high; trips lost, and the net effect, do not. Compare --assume stockOutBikes=0.",
      ),
    hours.gaps > 0 &&
      note(
        'gaps',
        `${count(hours.gaps)} hours (${percent(hours.gaps / sum(Object.values(hours)))}) are gaps in the ${hasRecords ? 'feed or the trip records' : 'feed'}, and are left out.`,
      ),
    hours.restocking > 0 &&
      note(
        'restocking',
        `In ${count(60 * hours.restocking)} minutes the whole system's counts jump, as when it is restocked. Those are left out.`,
      ),
    hours.shut > 0 &&
      note(
        'shut',
        `${count(hours.shut)} hours are at times of day when next to no bike is ever taken. The system is taken to be shut then.`,
      ),
    covered < 24 &&
      note('part-of-day', `Figures for a day are for the ${count(covered)} hours of it that have data and are open.`),
    repeatedSnapshots > 0 &&
      note(
        'repeats',
        `${plural(repeatedSnapshots, 'snapshot')} only repeated the one before at a busy time, and were passed over.`,
      ),
    vanMoves > 0 && note('vans', `${plural(vanMoves, 'large change')} in a count were taken for vans, not riders.`),
    tripsOutside > 0 &&
      warning(
        'trips-outside',
        `${plural(tripsOutside, 'trip')} start where or when the history has no status, and are left out.`,
      ),
    ...usage.weather.notices,
    ...noEffects(
      [
        hasRecords,
        ['assume.vanBikes', 'assume.hiddenTrips'],
        'use is from trip records, and not from changes in the counts',
      ],
      [days !== 'all' && hours.otherDays === 0, ['days'], `the history has only ${days}`],
    ),
  ].filter((notice) => notice !== false);
}
