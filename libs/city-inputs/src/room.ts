import type { Room } from '@modeshare/city';
import { quote } from '@modeshare/files';
import { isMissing, numberRole, textRole, type Columns, type Roles } from '@modeshare/tables';

/** A shapefile cuts a name to ten letters. */
export const ROOM_ROLES = {
  widening: numberRole('widening_m'),
  'removes-parking': textRole('removespar removes_pa'),
} satisfies Roles;

const MOST_WIDENING_M = 20;
const [YES, NO] = [/^(true|t|yes|y|1(\.0+)?)$/i, /^(false|f|no|n|0(\.0+)?)$/i];

/** By row: how room is made for a track or a lane. */
export function roomsOf(data: Columns<keyof typeof ROOM_ROLES>): Room[] {
  const widenings = data.numbers('widening');
  return data.text('removes-parking').map((text, row) => {
    const wideningM = widenings[row];
    if (wideningM < 0 || wideningM > MOST_WIDENING_M) {
      const remedy = `Give the metres by which the kerbs move apart, from 0 to ${MOST_WIDENING_M}.`;
      data.fault('widening', 'widening', row, `${wideningM} is not a plausible value`, remedy);
    }
    if (!isMissing(text) && !YES.test(text) && !NO.test(text))
      data.fault('removes-parking', 'removes-parking', row, `${quote(text)} is neither yes nor no`, 'Give yes or no.');
    return { ...(wideningM > 0 && { wideningM }), ...(YES.test(text) && { removesParking: true }) };
  });
}
