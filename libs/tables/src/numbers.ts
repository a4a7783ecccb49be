/** A cell's value under each of two conventions, NaN where it makes no sense under that one. */
export type Readings = [first: number, second: number];

const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** With Stata's .a to .z, Eurostat's colon and its flags, and the marks of the US census and of British statistics. */
const MISSING = /^(?:|[-–—…]|\.{1,3}|\.[a-z]|:(?: ?[a-z]{1,2})?|\(x\)|\[[cuxz]\]|#?n\/a|na|nan|null|none|\\N)$/i;
/** Provisional, estimated, revised and so on, as in "101.5 p". A lone "s" is more likely seconds. */
const FLAG = /(?<=\d)(?: (?!s$)[bdeprsu]{1,3}| ?[([][bepru][)\]]| ?\([PR]\))$/;
const DURATION = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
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

/** The least integers of 32 and 64 bits and the least float, which databases and rasters write for no value. */
const LEAST_VALUES = [-(2 ** 31), -(2 ** 63), Math.fround(-3.4028235e38)];

export const HIGHEST_CODE = -222_222_222;

/** Those, and the US census's codes for a withheld figure, such as -666666666. */
export function isMissingCode(value: number): boolean {
  if (!(value <= HIGHEST_CODE)) return false;
  return /^-([235689])\1{8}$/.test(String(value)) || LEAST_VALUES.includes(value < -1e38 ? Math.fround(value) : value);
}

export const isFlagged = (text: string): boolean => FLAG.test(text);

/** A duration such as 1:05:30, or NaN. With two parts it could be hours or minutes, and is not read. */
export function durationMs(text: string): number {
  const [, hours, minutes, seconds] = DURATION.exec(text) ?? [];
  return 1000 * (3600 * +hours + 60 * +minutes + +seconds);
}

const [MINUS, POINT, ZERO] = [...'-.0'].map((character) => character.charCodeAt(0));
/** Up to this many digits are a whole number that a double holds, so one division rounds them rightly. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, digits) => Number(`1e${digits}`));

/** Text such as -12.5 as a number, and anything else as NaN. Nearly every cell of a large file ends here. */
export function plainNumber(text: string): number {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let value = 0;
  let point = -1;
  for (let at = first; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === POINT - ZERO && point < 0 && at > first) point = at;
    else return NaN;
  }
  if (text.length === first || point === text.length - 1) return NaN;
  if (text.length > EXACT_DIGITS) return finite(text, 1);
  if (point >= 0) value /= POWERS[text.length - point - 1];
  return first ? -value : value;
}

/** East Asian keyboards type digits, letters and signs in full width. */
export const inHalfWidth = (text: string): string => text.replace(/[\uff01-\uff5e]+/g, (run) => run.normalize('NFKC'));

function finite(digits: string, scale: number): number {
  const value = digits === '' ? NaN : Number(digits) / scale;
  return Number.isFinite(value) ? value : NaN;
}

/** Trimmed text as a number with a decimal point, and with a decimal comma. 15% is 0.15, and (3) is −3. */
export function numberReadings(text: string): Readings {
  const plain = plainNumber(text);
  if (!Number.isNaN(plain)) {
    if (!text.includes('.')) return [plain, plain];
    return [plain, COULD_BE_THOUSANDS.test(text) ? Math.round(plain * 1000) : NaN];
  }
  if (text.length > 400) return [NaN, NaN];
  const signed = inHalfWidth(text)
    .replace(FLAG, '')
    .replace(/^\((.+)\)$/, '-$1')
    .replace('−', '-');
  const scale = signed.endsWith('%') ? 100 : 1;
  const bare = signed.replace(/\s*%$/, '').replace(CURRENCY, '$1');
  return [
    WITH_POINT.test(bare) ? finite(bare.replace(/[,\s'’]/g, ''), scale) : NaN,
    WITH_COMMA.test(bare) ? finite(bare.replace(/[.\s'’]/g, '').replace(',', '.'), scale) : NaN,
  ];
}
