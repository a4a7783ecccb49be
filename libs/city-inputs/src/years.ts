import { isMissing } from '@modeshare/tables';

const YEAR = /(?<!\d)(19|20)\d\d(?!\d)/;
/** What registers put where the year is not known. */
const UNKNOWN = /^(0+|-1|9999|1899-12-3\d.*|unknown|not known|<null>|-+|\?+|tbd|tbc)$/i;

/** A header without the year in it, as "bike" of "bike_2006". Nothing if it has none. */
export function splitYear(header: string): { year: number; rest: string } | undefined {
  const year = YEAR.exec(header)?.[0];
  return year ? { year: Number(year), rest: header.replace(YEAR, ' ').trim() } : undefined;
}

/**
 * The year of a year, a financial year or a date, which may be in milliseconds since 1970, as ArcGIS gives it.
 * Nothing where it is not known, and NaN where the text is none of these.
 */
export function yearIn(text: string): number | undefined {
  if (text === '' || isMissing(text) || UNKNOWN.test(text)) return undefined;
  if (/^\d{12,13}$/.test(text)) return new Date(Number(text)).getUTCFullYear();
  const plain = String(/e\+/i.test(text) ? Number(text) : text)
    .replace(/^([12])[,.'’\s](\d{3})(?=$|[.,]0+$)/, '$1$2')
    .replace(/^(\d{4})[01]\d[0-3]\d$/, '$1');
  const year = splitYear(plain)?.year ?? NaN;
  return /^(pre|before|<(?!=))/i.test(text) ? year - 1 : year;
}
