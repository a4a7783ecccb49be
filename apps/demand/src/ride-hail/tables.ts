import type { RideHailReport } from '@modeshare/contracts';
import { tableOf, type Row, type Table } from '@modeshare/service';

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** Those that have rows, by the names of their files. */
export function tablesOf({ figures, zones }: RideHailReport): [string, Table][] {
  const { services, demand, files, welfare } = figures;
  const labels = services.map(({ service, file }) => (file ? `${service} in ${file}` : service));
  const equations = Object.entries({ pooled: demand?.pooled, by_cell: demand?.byCell });
  const rows: Record<string, Row[]> = {
    'files.csv': files.map(({ name, kind, from, to, rows: all, kept, unplaced, leftOut }) => ({
      file: name,
      kind,
      from,
      to,
      rows: all,
      kept,
      unplaced,
      ...leftOut,
    })),
    'zones.csv': zones.map(({ id, name, borough, area, district, records, appShare, surplus = {}, scenario }) => ({
      ...{ zone: id, name, borough, area, district },
      ...Object.fromEntries(labels.map((label, k) => [`records: ${label}`, records[k]])),
      ...(appShare !== undefined && { app_share: appShare }),
      ...Object.fromEntries(
        Object.entries(surplus).flatMap(([measure, { perFare, aDay }]) => [
          [`${snakeCase(measure)}_per_fare`, perFare],
          [`${snakeCase(measure)}_a_day`, aDay],
        ]),
      ),
      ...Object.fromEntries(
        Object.entries(scenario ?? {}).map(([key, value]) => [`scenario_${snakeCase(key)}`, value]),
      ),
    })),
    'scenario-blocks.csv': Object.entries(welfare?.scenario?.byBlock ?? {}).map(([block, effects]) => ({
      block,
      ...Object.fromEntries(
        Object.entries(effects).flatMap(([key, { estimate, lower, upper }]) => [
          [snakeCase(key), estimate],
          [`${snakeCase(key)}_lower_95`, lower],
          [`${snakeCase(key)}_upper_95`, upper],
        ]),
      ),
    })),
    'coefficients.csv': equations.flatMap(([equation, fit]) =>
      Object.entries(fit?.estimates ?? {}).flatMap(([estimator, terms]) =>
        Object.entries(terms).map(([term, { estimate, stdError, lower, upper }]) => ({
          ...{ equation, estimator, term, estimate, std_error: stdError, lower_95: lower, upper_95: upper },
          first_stage_f:
            estimator === 'ols'
              ? NaN
              : ((estimator === 'counts' ? fit?.countsFirstStageF : fit?.firstStageF)?.[term] ?? NaN),
        })),
      ),
    ),
    'value-of-time.csv': (demand?.cells ?? []).map(({ area, block, term, trips, valueOfTime: value }) => ({
      ...{ area, block, price_term: `price${term}`, trips, value_of_time_a_minute: value?.estimate ?? NaN },
      ...{ lower_95: value?.lower ?? NaN, upper_95: value?.upper ?? NaN },
    })),
  };
  return Object.entries(rows).flatMap(([name, some]) => (some.length > 0 ? [[name, tableOf(some)]] : []));
}
