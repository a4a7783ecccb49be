import { monthName } from '@modeshare/calendar';
import { assertInput, count, InputError, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { CountPanel, FuelRoute } from '../inputs.js';
import { chosenSeries } from '../series.js';

/** From a station, line or counter to its route. Without it, each is a route. */
export type RouteUnits = { unit: string; route: string }[];

/** Each route's trips a day by one mode, by month. A unit that lacks a month is taken to have moved as the route's others did. */
export function tripsByRoute(
  panels: CountPanel[],
  { routes, routeUnits: members }: { routes: FuelRoute[]; routeUnits?: RouteUnits },
  preferred: string[],
  mode: string,
  notices: Notice[],
): Map<number, number>[] {
  const units = panels.flatMap((panel) => {
    assertInput(
      (panel.monthsEach ?? 1) <= 1,
      `${panel.name} has a count for every ${panel.monthsEach} months, and the dynamic model follows travellers from month to month.\nGive monthly counts, or leave out --routes for the elasticities alone.`,
    );
    const { name, unit, month, value } = chosenSeries(panel, preferred);
    if (panel.series.length > 1)
      notices.push(note('series-used', `${panel.name}: the shares of ${mode} are from its "${name}" counts.`));
    const own = panel.units.map((id) => ({ id, byMonth: new Map<number, number>() }));
    value.forEach((trips, row) => trips > 0 && own[unit[row]].byMonth.set(month[row], trips));
    return own.filter(({ byMonth }) => byMonth.size > 0);
  });
  const isOn = (id: string, route: FuelRoute): boolean =>
    members
      ? members.some((one) => one.unit === id && one.route === route.id)
      : id === route.id || (routes.length === 1 && units.length === 1);
  const unused = units.filter(({ id }) => !routes.some((route) => isOn(id, route)));
  if (unused.length > 0)
    notices.push(
      note(
        'units-unused',
        `${plural(unused.length, 'unit')} of ${mode} are on no route, and in no share: ${someOf(unused.map(({ id }) => id))}.`,
      ),
    );

  let filled = 0;
  const trips = routes.map((route) => {
    const own = units
      .filter(({ id }) => isOn(id, route))
      .map(({ byMonth }) => ({ byMonth, mean: sum(byMonth.values()) / byMonth.size }));
    assertInput(
      own.length > 0,
      `The route "${route.id}" has no counts of ${mode}, whose units are ${someOf(units.map(({ id }) => id))}.\nGive them the routes' ids, or say which are on each route with --route-units.`,
    );
    const months = new Set(own.flatMap(({ byMonth }) => [...byMonth.keys()]));
    return new Map(
      [...months].map((month) => {
        const seen = own.filter(({ byMonth }) => byMonth.has(month));
        filled += own.length - seen.length;
        return [
          month,
          (sum(seen.map(({ byMonth }) => byMonth.get(month) ?? 0)) * sum(own.map(({ mean }) => mean))) /
            sum(seen.map(({ mean }) => mean)),
        ];
      }),
    );
  });
  if (filled > 0)
    notices.push(
      warning(
        'units-filled',
        `${plural(filled, 'month')} of single units of ${mode} were missing or 0, and were filled in from the rest of their routes.`,
      ),
    );
  return trips;
}

/** By route and month: car, then transit. */
export function sharesOf(routes: FuelRoute[], months: number[], byMode: Map<number, number>[][]): number[][][] {
  return routes.map(({ id, marketSize }, r) =>
    months.map((month) => {
      const trips = byMode.map((ofRoutes) => ofRoutes[r].get(month) ?? NaN);
      if (sum(trips) < marketSize) return trips.map((some) => some / marketSize);
      throw new InputError(
        `The route "${id}" had ${count(sum(trips))} trips a day by car and transit in ${monthName(month)}, but its market size is ${count(marketSize)}.\nThe size is trips a day by every mode, and must be the larger.`,
      );
    }),
  );
}
