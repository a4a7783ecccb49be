/** A cell's value under each of two conventions, NaN where it makes no sense under that one. */
export type Readings = [first: number, second: number];

const PLAIN = /^-?\d+(?:\.\d+)?$/;
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const MISSING = /^(?:|-|–|—|\.\.?|na|n\/a|#n\/a|nan|null|none|\\N)$/i;
const CURRENCY = /^([-+]?)(?:[A-Z]{0,2}[$€£¥₹]|USD|EUR|GBP)\s*|\s*(?:[$€£¥₹]|USD|EUR|GBP)$/g;

/** Western groups of three, or Indian groups of two and then three. */
const spelling = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^[-+]?(?:\\d*|[1-9]\\d{0,2}(?:[${group}\\s'’]\\d{3})+|[1-9]\\d?(?:${group}\\d{2})+${group}\\d{3})` +
      `(?:${decimal}\\d*)?(?:e[-+]?\\d+)?$`,
    'i',
  );
const WITH_POINT = spelling('\\.', ',');
const WITH_COMMA = spelling(',', '\\.');

/** Whether trimmed text is one of the usual ways to write that a number or date is not known. */
export function isMissing(text: string): boolean {
  return text.length < 5 && MISSING.test(text);
}

function finite(digits: string, scale: number): number {
  const value = digits === '' ? NaN : Number(digits) / scale;
  return Number.isFinite(value) ? value : NaN;
}

/** Trimmed text as a number with a decimal point, and with a decimal comma. 15% is 0.15, and (3) is −3. */
export function numberReadings(text: string): Readings {
  if (text.length < 30 && PLAIN.test(text)) {
    const value = Number(text);
    if (!text.includes('.')) return [value, value];
    return [value, COULD_BE_THOUSANDS.test(text) ? Math.round(value * 1000) : NaN];
  }
  if (text.length > 400) return [NaN, NaN];
  const signed = text.replace(/^\((.+)\)$/, '-$1').replace('−', '-');
  const scale = signed.endsWith('%') ? 100 : 1;
  const bare = signed.replace(/\s*%$/, '').replace(CURRENCY, '$1');
  return [
    WITH_POINT.test(bare) ? finite(bare.replace(/[,\s'’]/g, ''), scale) : NaN,
    WITH_COMMA.test(bare) ? finite(bare.replace(/[.\s'’]/g, '').replace(',', '.'), scale) : NaN,
  ];
}
