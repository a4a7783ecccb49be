import type { IndexSummary } from '@modeshare/contracts';
import { percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';

const known = (value: number | undefined, write: (value: number) => string): string =>
  Number.isFinite(value) ? write(Number(value)) : '-';
const level = (value?: number): string => known(value, (one) => one.toFixed(4));

export function describeIndexes({
  generated,
  periods,
  indexes,
  bands,
  range,
  growth,
  growthUnit,
  methods,
  split,
  data,
  blocks,
  headlineMethod,
  published,
}: IndexSummary): string {
  const last = periods.length - 1;
  // Published values keep their base when earlier periods are added.
  const base = periods[Math.max(0, indexes[headlineMethod].indexOf(1))];
  const rows = Object.entries(indexes).map(([method, values]) => [
    methods[method],
    level(values[last]),
    bands[method]?.lower[last] ? `${level(bands[method].lower[last])} to ${level(bands[method].upper[last])}` : '',
    known(values[last] / (values.find(Number.isFinite) ?? NaN) - 1, percent),
    known(growth[method].estimate, percent),
  ]);
  const points = (part: number[]): string => known(part[last], (one) => (100 * one).toFixed(1));
  return [
    published?.warning,
    generated && 'This is a generated city, not a real one.',
    `${plural(data.products, 'product')} in ${plural(periods.length, 'period')}${blocks.length > 1 ? ` and ${blocks.length} blocks` : ''}. Each index is 1 in period ${base}.`,
    `${methods[headlineMethod]} is the index to quote: ${level(indexes[headlineMethod][last])} in period ${periods[last]}.` +
      (range
        ? ` Its range is ${level(range.lower[last])} to ${level(range.upper[last])}, since the data cannot tell whether:\n${range.over.map((one) => `- ${one}`).join('\n')}`
        : ''),
    aligned(
      [['', `Period ${periods[last]}`, '95% sampling band', 'Growth in all', `Growth a ${growthUnit}`], ...rows],
      1,
    ),
    split &&
      `The change in the unit value, in log points: price ${points(split.price)}, measured characteristics ${points(split.characteristics)}, ` +
        `${split.method === 'learning' ? `learned quality ${points(split.learned)}, ` : ''}shift between products ${points(split.shift)}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
