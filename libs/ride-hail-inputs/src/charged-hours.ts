// The days and hours of a fee, as people write them.
import { blockOfEachHour } from '@modeshare/calendar';
import { attempt, InputError } from '@modeshare/diagnostics';
import { asWhole, minuteOfDay } from '@modeshare/tables';

const DAY_WORDS: Partial<Record<string, string>> = {
  weekday: 'Mon-Fri',
  weekend: 'Sat-Sun',
  all: 'Mon-Sun',
  daily: 'Mon-Sun',
};

/** Each of the days with each of the hours. Either may be empty, for all. Nothing if they cannot be read in just one way. */
export function chargedHours(days: string, hours: string): boolean[] | undefined {
  if (![days, hours].every(isPlain)) return undefined;
  const named = attempt(() => blockOfEachHour({ charged: spansOf(days, hours).join() }));
  return named instanceof InputError ? undefined : named.map(Boolean);
}

/** Whether a span runs past midnight into a day that it does not name. */
export function leavesItsDays(days: string, hours: string): boolean {
  const spans = spansOf(days, hours);
  const wholeDays = blockOfEachHour({ named: spans.map((span) => span.replace(/\d.*/, '0-24')).join() });
  return blockOfEachHour({ charged: spans.join() }).some((name, hour) => name && !wholeDays[hour]);
}

/** A stray comma would stand for every hour. In "Mon-Fri 7-10, 16-20" the days may be those of one span, or of both. */
function isPlain(text: string): boolean {
  const items = itemsOf(text);
  const forms = new Set(items.map((item) => [/[a-z]/i.test(item), /\d/.test(item)].join()));
  return !text || (!items.includes('') && forms.size === 1);
}

function itemsOf(text: string): string[] {
  return text.split(/[,;|]/).map((item) =>
    asWhole(item.trim())
      .replace(/^(all|every) ?days?$/i, 'all')
      .replace(/ +to +/gi, '-')
      .replace(/23:59(:59)?/, '24')
      .replace(/(\d):00(:00)?/g, '$1')
      .replace(
        /(\d\d? ?[ap]m) *[-–] *(\d\d? ?[ap]m)/i,
        (_, from: string, to: string) => `${minuteOfDay(from) / 60}-${minuteOfDay(to) / 60}`,
      ),
  );
}

/** In the syntax of a time block. */
function spansOf(days: string, hours: string): string[] {
  const withHours = (span: string): string => {
    if (/^(|all)$/i.test(span)) return '0-24';
    if (/^\d+$/.test(span)) return `${span}-${Number(span) + 1}`;
    return /\d/.test(span) ? span : `${span} 0-24`;
  };
  const inWords = (text: string): string =>
    text.replace(/^[a-z]+/i, (word) => DAY_WORDS[word.toLowerCase().replace(/s$/, '')] ?? word);
  return itemsOf(days).flatMap((day) => itemsOf(hours).map((span) => inWords(`${day} ${withHours(span)}`.trim())));
}
