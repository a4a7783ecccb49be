import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { FuelRoute, Stayers } from '@modeshare/fuel-price';
import { asWhole, matchWhereFound, monthAt, readMatched, spansOf, type Columns, type Roles } from '@modeshare/tables';
import { FUEL_ROUTE_ROLES, ROUTE_UNIT_ROLES, STAYER_ROLES } from './roles.js';

const MOST_ROUTES = 200;

function readRows<Row>(
  files: InputFile[],
  roles: Roles,
  options: ReadOptions,
  rowsIn: (data: Columns<string>, findings: Findings) => Row[],
): Promise<Reading<Row[]>> {
  return readSource(files, roles, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'table', findings);
    const data = await readMatched<string>(
      table,
      roles,
      matchWhereFound(table.headers, roles, options, findings, { isQuiet: true }),
      options,
      findings,
    );
    if (data.rows === 0) throw findings.refusal('it has no rows.\nCheck that it is the right file.');
    return rowsIn(data, findings);
  });
}

export function readFuelRoutes(files: InputFile[], options: ReadOptions): Promise<Reading<FuelRoute[]>> {
  return readRows(files, FUEL_ROUTE_ROLES, options, (data, findings) => {
    if (data.rows > MOST_ROUTES)
      throw findings.refusal(`it has over ${MOST_ROUTES} routes.\nGroup them into corridors.`);
    const ids = data.text('route').map(asWhole);
    return ids.map((id, row) => {
      const [marketSize, fuel, fare] = ['market-size', 'fuel', 'fare'].map((role) => data.numbers(role)[row]);
      if (ids.indexOf(id) < row)
        data.fault('repeated', 'route', row, `${quote(id)} has an earlier row`, 'Keep one row for each route.');
      for (const role of ['market-size', 'fuel'])
        if (data.numbers(role)[row] <= 0)
          data.fault('not-positive', role, row, `${data.numbers(role)[row]} is not above 0`, 'Correct it.');
      return { id, marketSize, fuel, fare };
    });
  });
}

export function readRouteUnits(
  files: InputFile[],
  options: ReadOptions,
): Promise<Reading<{ unit: string; route: string }[]>> {
  return readRows(files, ROUTE_UNIT_ROLES, options, (data) =>
    data.text('unit').map((unit, row) => ({ unit: asWhole(unit), route: asWhole(data.text('route')[row]) })),
  );
}

export function readStayers(files: InputFile[], options: ReadOptions): Promise<Reading<Stayers[]>> {
  return readRows(files, STAYER_ROLES, options, (data, findings) => {
    const [dates, routes] = [data.has('date') ? spansOf(data, options, findings) : [], data.text('route')];
    return data.text('mode').map((written, row) => {
      const [months, share, respondents] = ['months', 'share', 'respondents'].map((role) => data.numbers(role)[row]);
      const isCar = /^(car|auto(mobile)?|driv(e|ing|er))$/i.test(written);
      if (!isCar && !/^(public[ _]?)?(transit|transport)$|^(bus|rail)$/i.test(written))
        data.fault('mode', 'mode', row, `${quote(written)} is not a mode`, 'Give car or transit.');
      if (share < 0 || share > 1)
        data.fault('share', 'share', row, `${share} is not a share`, 'Write it as 0.62 or 62%.');
      if (months < 1 || months > 24 || months % 1 > 0)
        data.fault(
          'months',
          'months',
          row,
          `${months} is not a horizon`,
          'Give whole months from 1 to 24, such as 3, 6 or 12.',
        );
      return {
        route: asWhole(routes[row]),
        month: monthAt(dates[row]?.ms ?? NaN),
        mode: isCar ? 'car' : 'transit',
        months,
        share,
        respondents,
      };
    });
  });
}
