import type { HeadlineFigures, Nesting, RideWelfare } from '@modeshare/contracts';
import { withInterval } from '../parts/cells.js';
import { element } from '../parts/element.js';
import { fixed, range } from '../parts/numbers.js';

const SOURCES: Record<Nesting['source'], string> = {
  estimated: 'It is estimated from how total trips respond to fares and waits.',
  set: 'It was set for this run.',
  'stated range': 'These trips do not tell it, so the intervals span that whole range.',
  'plain logit': 'That is the paper’s plain logit.',
};

/** The range over assumptions comes first, where there is one. */
export function withRange(value: HeadlineFigures | undefined, write: (value: number) => string): HTMLElement | string {
  if (value?.lower === 0 && value.upper === 0) return write(0);
  if (!value?.range || !Number.isFinite(value.range.lower)) return withInterval(value, write);
  return element(
    'span',
    element('strong', range(value.range, write)),
    element('span.aside', `estimate ${write(value.estimate)} (${range(value, write)})`),
  );
}

export function nestingText({ nesting }: RideWelfare): string {
  if (!nesting) return '';
  const write = (value: number): string => fixed(value, 2);
  return [
    `The nesting is ${write(nesting.estimate)}${nesting.upper > nesting.lower ? ` (${range(nesting, write)})` : ''}: at 1, not riding is as close a substitute for a service as the others are, and near 0 riders only move among them.`,
    SOURCES[nesting.source],
    ...(nesting.range ? [`The ranges in bold are over ${nesting.range.over.join(', and ')}.`] : []),
  ].join(' ');
}
