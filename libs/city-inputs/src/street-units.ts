import { count } from '@modeshare/diagnostics';
import { Findings, median, quote } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import type { Roles } from '@modeshare/tables';

/** Given by hand alone: each names the column of widths or of speed limits, and so says its unit. */
export const STREET_UNIT_ROLES: Roles = Object.fromEntries(
  ['street-width-m', 'street-width-ft', 'speed-limit-kph', 'speed-limit-mph'].map((role) => [
    role,
    { type: 'text', aliases: [] },
  ]),
);

/** A column of a layer whose header gives no unit. */
export interface Unitless {
  header: string;
  values: number[];
}

/** In metres. A middling street that is wider, in all or for each lane, has more likely been measured in feet. */
export const WIDEST_STREET = 18;
const WIDEST_LANE = 7;
/** No limit in mph is higher, and the middling one of a town is lower than the second. */
const [HIGHEST_MPH, USUAL_MPH] = [85, 45];

/** Whether the place is in one of these countries, by its time zone. */
async function isIn([lon, lat]: LonLat, ...countries: string[]): Promise<boolean> {
  const { default: zoneAt } = await import('@photostructure/tz-lookup');
  const zone = new Intl.DateTimeFormat('en', { timeZone: zoneAt(lat, lon) }).resolvedOptions().timeZone;
  return countries.some((region) => {
    const locale: Intl.Locale & { timeZones?: string[]; getTimeZones?(): string[] } = new Intl.Locale('en', { region });
    return (locale.getTimeZones?.() ?? locale.timeZones)?.includes(zone);
  });
}

/** Limits are in mph if they could be, and the place signs them so or many end in 5, as few do in km/h. */
export async function speedUnit({ header, values }: Unitless, place: LonLat, findings: Findings): Promise<string> {
  const limits = values.filter((limit) => limit > 0);
  if (limits.length === 0) return '';
  const couldBe = limits.every((limit) => limit <= HIGHEST_MPH) && median(limits) < USUAL_MPH;
  const endInFive = limits.filter((limit) => limit % 10 === 5).length > limits.length / 3;
  const isMph = couldBe && (endInFive || (await isIn(place, 'US', 'GB')));
  const other = `--column speed-limit-${isMph ? 'kph' : 'mph'}=${quote(header)}`;
  const reading = `${quote(header)} has no unit, and was read as ${isMph ? 'mph' : 'km/h'}, with a median of ${median(limits)}`;
  findings.note('speed-unit', `${reading}. If that is wrong, give ${other}.`);
  return isMph ? 'mph' : '';
}

/** Widths that cannot be metres are feet in the United States. Elsewhere they may be of the whole right of way. */
export async function widthUnit(
  { header, values }: Unitless,
  lanes: number[],
  place: LonLat,
  findings: Findings,
): Promise<string> {
  const perLane = median(values.map((width, row) => width / lanes[row]));
  if (!(median(values) > WIDEST_STREET || perLane > WIDEST_LANE)) return '';
  const [asMetres, asFeet] = ['m', 'ft'].map((unit) => `--column street-width-${unit}=${quote(header)}`);
  const doubt = `${quote(header)}, whose median is ${count(median(values))}, is too wide for carriageways in metres`;
  if (!(await isIn(place, 'US')))
    throw findings.refusal(`${doubt}.\nSay which unit it has with ${asMetres} or ${asFeet}.`);
  findings.note('width-unit', `${doubt}, and was read as feet. If that is wrong, give ${asMetres}.`);
  return 'ft';
}
