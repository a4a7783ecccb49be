import { noEffect, percent, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { groupByKey, sum } from '@modeshare/numerics';
import type { FeeRule } from '../market/fee-rules.js';
import type { Markets } from '../panel/markets.js';
import { flowsIn } from '../panel/panel.js';
import { riddenIn, type Charge, type Sample, type SampledMarket } from './sample.js';

/**
 * Gives each market the fees of the table. Rows add up, and each charges a trip once. Where the fee depends on which zone of
 * a district a trip ends in, the market is divided as the recorded trips from its zone are, and each part pays its own fee:
 * demand is curved, so all paying the mean fee would not be the same.
 */
export function withCharges(
  sample: Sample,
  rules: FeeRule[],
  { definition, panels }: Markets,
  notices: Notice[],
): Sample {
  const { zones, districts, districtOf, districtNames, services } = definition;
  const flows = flowsIn(panels, zones.length);
  const arrivals = zones.map((_, to) => sum(zones.map((_, from) => flows[from * zones.length + to])));
  const members = groupByKey([...zones.keys()], (zone) => districtOf[zone]);
  // Hours in which the same rows apply have the same fees.
  const patterns = Array.from({ length: 168 }, (_, hour) =>
    rules.map(({ isCharged }) => Number(isCharged[hour])).join(''),
  );
  const firstLike = patterns.map((pattern) => patterns.indexOf(pattern));

  const chargesOf = (from: number, district: number, hour: number): { charges: Charge[]; due: Set<FeeRule> } => {
    const ends = members.get(district) ?? [];
    const candidates = [ends.map((to) => flows[from * zones.length + to]), ends.map((to) => arrivals[to])];
    const trips = candidates.find((some) => sum(some) > 0) ?? ends.map(() => 1);
    const current = rules.filter(({ isCharged }) => isCharged[hour]);
    const parts = ends.map((to, k) => {
      const due = current.filter(
        ({ applies, zones: within }) => (applies !== 'end' && within[from]) || (applies !== 'start' && within[to]),
      );
      return {
        due,
        share: trips[k] / sum(trips),
        fees: services.map((_, s) => sum(due.map((rule) => (rule.services[s] ? rule.fee : 0)))),
      };
    });
    const travelled = parts.filter(({ share }) => share > 0);
    const charges = [...groupByKey(travelled, ({ fees }) => fees.join()).values()].map((alike) => ({
      share: sum(alike.map(({ share }) => share)),
      fees: alike[0].fees,
    }));
    return { charges, due: new Set(travelled.flatMap(({ due }) => due)) };
  };

  const known = new Map<number, ReturnType<typeof chargesOf>>();
  const idle = new Set(rules);
  const divided = new Set<string>();
  let [charged, inDivided] = [0, 0];
  const markets = sample.markets.map((market) => {
    const { zone, district, hour, weight, trips } = market;
    const key = (zone * districts + district) * 168 + firstLike[hour % 168];
    const found = known.get(key) ?? chargesOf(zone, district, hour % 168);
    known.set(key, found);
    const { charges, due } = found;
    for (const rule of due)
      if (idle.has(rule) && riddenIn(market).some(({ service }) => rule.services[service])) idle.delete(rule);
    const paying = sum(charges.map(({ share, fees }) => (fees.some(Boolean) ? share * weight * trips : 0)));
    if (paying === 0) return market;
    charged += paying;
    if (charges.length > 1) {
      inDivided += paying;
      divided.add(districtNames[district]);
    }
    return { ...market, charges };
  });
  notices.push(...idleNotices([...idle], rules), ...paymentNotices(markets, rules));
  if (inDivided > 0)
    notices.push(
      warning(
        'fees-divide-districts',
        `The fees differ within some districts (${someOf([...divided])}), where ${percent(inDivided / charged)} of the charged trips end. Trips to each are divided among its zones as all those recorded from the same zone are, whatever the hour or service. To avoid that, give --areas a column "district" that follows the boundary.`,
      ),
    );
  return { ...sample, markets };
}

function idleNotices(idle: FeeRule[], rules: FeeRule[]): Notice[] {
  if (idle.length === 0) return [];
  if (idle.length === rules.length)
    return [noEffect('fees', 'no trip in the files is in its zones and hours, by its services')];
  const places = someOf(idle.map(({ place }) => `"${place}"`));
  return [
    warning(
      'idle-fees',
      `These rows charge no trip that the model has, by their zones, hours and services: ${places}.`,
    ),
  ];
}

/** A negative row among positive ones is most likely meant as an exemption. */
function paymentNotices(markets: SampledMarket[], rules: FeeRule[]): Notice[] {
  if (!rules.some(({ fee }) => fee < 0)) return [];
  const isOfDiscounts = rules.every(({ fee }) => fee <= 0);
  const isPaid = markets.some((market) =>
    market.charges?.some(({ fees }) =>
      riddenIn(market).some(({ service, price }) => fees[service] + (isOfDiscounts ? price : 0) < -1e-9),
    ),
  );
  const message = isOfDiscounts
    ? 'Some discounts in --fees are more than the fare, so those riders are paid to ride.'
    : 'For some trips the rows of --fees add up to less than 0, which is a subsidy. Give an exemption the zones and hours of the fee that it cancels.';
  return isPaid ? [warning('negative-fees', message)] : [];
}
