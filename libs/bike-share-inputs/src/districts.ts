import type { Zone } from '@modeshare/city';
import { ZONE_ROLES, zonesOf } from '@modeshare/city-inputs';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { chosenHeader, matchRoles, rolesPresent } from '@modeshare/tables';
import { DISTRICT_ROLES } from './roles.js';

/** Zones as areas or points. A column called `district` comes before a zone's usual ids, and a ward's name after. */
export function readDistricts(files: InputFile[], options: ReadOptions): Promise<Reading<Zone[]>> {
  return readSource(files, { ...ZONE_ROLES, ...DISTRICT_ROLES }, options, (source, _, findings) => {
    const { headers } = rowsOf(source, 'districts', findings).table;
    const column = matchRoles(headers, DISTRICT_ROLES, options, findings).get('district');
    const hasZones = rolesPresent(headers, ZONE_ROLES, options).includes('zone');
    const isPlain = chosenHeader('district', options) || /district/i.test(headers[column ?? -1] ?? '');
    if (column === undefined || chosenHeader('zone', options) || (hasZones && !isPlain)) {
      return zonesOf(source, options, findings);
    }
    return zonesOf(source, { ...options, columns: { ...options.columns, zone: headers[column] } }, findings);
  });
}
