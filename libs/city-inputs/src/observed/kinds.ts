import type { ReadOptions } from '@modeshare/files';
import type { Source } from '@modeshare/formats';
import { chosenHeader, headerKey, rolesPresent, type Roles } from '@modeshare/tables';
import { WIDTH_ROLES } from '../widths.js';
import { COUNT_ROLES, DIRECTION_ROLES } from './count-roles.js';
import { hourColumns } from './count-columns.js';
import { DURATION_ROLES, END_ROLES, ROUTE_ID, SPEED_ROLES, TIME_ROLES } from './time-roles.js';

/** `route times` are keyed to routes in another file. */
export type ObservedKind = 'counts' | 'times' | 'route times' | 'widths';

export const OBSERVED_ROLES: Roles = { ...COUNT_ROLES, ...TIME_ROLES, ...WIDTH_ROLES };

/** Which kind of observation a file's headers show it to hold, if any. */
export function observedKind(source: Source, options: ReadOptions): ObservedKind | undefined {
  if (source.kind !== 'table' && source.kind !== 'layer') return undefined;
  if (source.kind === 'layer' && source.pointTimes) return 'times';
  const { headers } = source.table;
  const present = rolesPresent(headers, OBSERVED_ROLES, options);
  const has = (role: string): boolean => present.includes(role);
  const named = (pattern: RegExp): boolean => headers.some((header) => pattern.test(headerKey(header)));

  // A `count` or a `total` at a place could be of anything.
  const ofVehicles = chosenHeader('vehicles', options) || named(/vehicle|motor|traffic|volume/) || has('direction');
  const hasFlows =
    [
      'vehicles-per-hour',
      'vehicles-per-day',
      'entering-vehicles',
      'passing-vehicles',
      'cyclists-per-hour',
      'cyclists-per-day',
      ...Object.keys(DIRECTION_ROLES),
    ].some(has) ||
    (has('vehicles') && ofVehicles) ||
    // Zones have their cyclists too.
    (has('count-cyclists') && ['count-date', 'count-hour', 'direction'].some(has)) ||
    hourColumns(headers).length > 0;
  const isDrawn = source.kind === 'layer' || has('count-geometry') || has('route-geometry');
  // A collision has its vehicles too.
  if (hasFlows && !named(/casualt|severity/) && (isDrawn || (has('count-lon') && has('count-lat')))) return 'counts';

  if (Object.keys({ ...DURATION_ROLES, ...SPEED_ROLES }).some(has)) {
    const hasLines = source.kind === 'layer' ? source.shapes.some(({ kind }) => kind === 'line') : isDrawn;
    if (hasLines || (!isDrawn && Object.keys(END_ROLES).every(has))) return 'times';
    if (!isDrawn && (chosenHeader('route', options) || named(ROUTE_ID))) return 'route times';
  }
  const hasWidths = has('width-id') && ['width-m', 'width-ft', 'carriageway'].some(has);
  return source.kind === 'table' && hasWidths ? 'widths' : undefined;
}
