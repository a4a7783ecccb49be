import {
  countsOf,
  describeControls,
  describeCounts,
  describeScheme,
  describeTrips,
  describeWays,
  drawnLinesOf,
  existingLanesOf,
  inspectSurroundings,
  isScheme,
  networkOf,
  schemeOf,
  streetMapOf,
  surroundingsKind,
  TIME_ROLES,
  timesOf,
  trafficModelOf,
  tripsOf,
  widthsOf,
  ZONE_ROLES,
  zonesOf,
} from '@modeshare/city-inputs';
import { count } from '@modeshare/diagnostics';
import type { Findings, ReadOptions } from '@modeshare/files';
import type { Source } from '@modeshare/formats';
import { describeUse } from '@modeshare/fuel-inputs';
import { projectLayer } from '@modeshare/geo';
import { lineLengthM } from '@modeshare/network';
import { describeSales } from '@modeshare/price-inputs';
import { feesOf } from '@modeshare/ride-hail-inputs';
import { readColumns, rolesPresent, type Peak } from '@modeshare/tables';
import type { Kind } from './kinds.js';

export const USUAL_PEAK: Peak = { fromHour: 7, toHour: 10 };

/** Reads the file as a study would, for the roles, facts and faults that this turns up. */
export async function interpret(kind: Kind, source: Source, options: ReadOptions, findings: Findings): Promise<void> {
  const { facts } = findings;
  if (kind === 'streets') {
    const network = await networkOf(source, options, findings);
    describeWays(network.ways, facts);
    describeControls(streetMapOf(network, findings), facts);
  } else if (kind === 'trips') describeTrips(await tripsOf(source, options, findings), facts);
  else if (kind === 'counts') describeCounts(await countsOf(source, options, findings, USUAL_PEAK), facts);
  else if (kind === 'times') await timesOf(source, options, findings, USUAL_PEAK);
  else if (kind === 'ridership or traffic' && source.kind === 'table')
    await describeUse(source.table, options, findings);
  else if (kind === 'prices' && source.kind === 'table') await describeSales(source.table, options, findings);
  else if (kind === 'fees' && source.kind === 'table') await feesOf(source.table, options, findings);
  else if (kind === 'widths') await widthsOf(source, options, findings);
  else if (kind === surroundingsKind(source, options)) await inspectSurroundings(source, options, findings);
  else if (kind === 'route times' && source.kind === 'table') {
    await readColumns(source.table, TIME_ROLES, options, findings);
    facts.set('routes', 'in another file, to be given with --routes');
  } else if (kind === 'links') {
    const { from, to } = (await trafficModelOf(source, options, findings)).links;
    facts.set('nodes', count(new Set([...from, ...to]).size));
  } else if (kind === 'GMNS table') {
    facts.set('network', 'to be given as its folder, its zip or its link.csv');
  } else if (kind === 'matrices') {
    facts.set('trips', 'to be named with --column trips=MATRIX, or as FILE:MATRIX');
  } else if (kind === 'lines' && source.kind !== 'osm' && isScheme(source.table)) {
    describeScheme(await schemeOf(source, options, findings), facts);
  } else if (kind === 'lines' || kind === 'existing lanes') {
    const lines = await (kind === 'lines' ? drawnLinesOf : existingLanesOf)(source, options, findings);
    facts.set('length', `${count(lines.reduce((sum, { line }) => sum + lineLengthM(line), 0) / 1000)} km`);
  } else if (kind !== 'table' && source.kind !== 'osm') {
    if (source.format === 'GMNS' || rolesPresent(source.table.headers, ZONE_ROLES, options).includes('zone')) {
      facts.set('distinct ids', count((await zonesOf(source, options, findings)).length));
    } else if (source.kind === 'layer') {
      // That is no fault, since a trip table's ids can point the column out.
      facts.set('id column', 'none known by its name');
      await projectLayer(source, options, findings);
    }
  }
}
