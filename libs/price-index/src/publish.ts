import { DAYS_A_YEAR, firstDayOf, periodOf, type Period } from '@modeshare/calendar';
import { InputError, note, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import type { Band, IndexFigures, IndexReport, IndexSet, LearningFigures } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { aggregate, aligned, type Aligned } from './aggregate.js';
import type { BlockIndexes } from './block.js';
import { headlineOf, matchingNotices, preferredMethod, rangeOf } from './headline.js';
import { heldWarning, sizeOf, type Revision } from './revisions.js';
import type { Published } from './sales.js';
import { METHODS, nameOf, type Settings } from './settings.js';

export interface Computed {
  isDated: boolean;
  data: IndexFigures['data'];
  blocks: (BlockIndexes & { learning?: LearningFigures })[];
}

/** One index, with the bounds of its band if it has one. */
type Banded = { values: number[] } & Partial<Band>;

/** The blocks' indexes and their aggregate. Values that are `published` stay, and later ones are linked to them. */
export function publish(
  { isDated, data, blocks }: Computed,
  settings: Settings,
  given?: Published,
): { report: IndexReport; rows: Record<string, string | number>[]; notices: Notice[] } {
  const published = given && ofSameSeries(given, isDated, blocks[0].periods[0]);
  const all = [...(published?.rows.map(({ period }) => period) ?? []), ...blocks.flatMap((block) => block.periods)];
  const periods = [...new Map(all.map((period) => [period.at, period])).values()].sort((a, b) => a.at - b.at);
  const times = periods.map(({ at }) => (isDated ? 1970 + at / DAYS_A_YEAR : at));

  const publishedBlocks = new Set(published?.rows.map(({ block }) => block).filter(Boolean));
  const revisions: Revision[][] = [];
  const headline = headlineOf(blocks);
  const setOf = ({ name, series, split }: Aligned): IndexSet => {
    const before = publishedColumn(published, blocks.length > 1 || publishedBlocks.has(name) ? name : '', periods);
    const set: IndexSet = { indexes: {}, bands: {}, growth: {}, split };
    for (const method of new Set([...settings.methods, ...METHODS])) {
      const { values, margins } = series[method] ?? {};
      const old = { values: before(method), lower: before(`${method}_lower_95`), upper: before(`${method}_upper_95`) };
      if (!values && !old.values.some(Number.isFinite)) continue;
      const bound = (sign: number): number[] | undefined =>
        margins && values?.map((value, t) => value * Math.exp(sign * margins[t]));
      const fresh = { values: values ?? periods.map(() => NaN), lower: bound(-1), upper: bound(1) };
      const { lower, upper, ...index } = extend(fresh, old, method);
      revisions.push(
        revisionsOf(fresh.values, old.values).map(({ t, ...levels }) => ({
          method,
          block: name,
          period: periods[t].label,
          ...levels,
        })),
      );
      set.indexes[method] = index.values;
      if (lower && upper) set.bands[method] = { lower, upper };
      set.growth[method] = growthOf({ ...index, lower, upper }, times);
    }
    const range = rangeOf(series, headline);
    if (!range) return set;
    // It moves with the index that it is about, where that is linked to published values.
    const method = series[headline.method] ? headline.method : 'fe-quality';
    const held = headline.spanned.filter((one) => before(one).some(Number.isFinite));
    const linked = (side: keyof Band): number[] =>
      before(`range_${side}`).map((old, t) => {
        if (Number.isFinite(old)) return old;
        const scale = set.indexes[method][t] / (series[method]?.values[t] ?? NaN) || 1;
        // Data that have dropped their first periods do not show how far apart the indexes had come.
        const others = held.flatMap((one) => [set.indexes[one][t], set.bands[one]?.[side][t]]).filter(Number.isFinite);
        return Math[side === 'lower' ? 'min' : 'max'](range[side][t] * scale, ...others);
      });
    return { ...set, range: { ...range, lower: linked('lower'), upper: linked('upper') } };
  };

  const onPeriods = blocks.map((block) => aligned(block, periods, headline.method));
  const { whole, notices } = aggregate(onPeriods, periods);
  const [overall, ...sets] = [whole, ...onPeriods].map(setOf);
  const spending = blocks.map((block) => sum(block.spending));
  const kept = published && {
    periods: new Set(published.rows.map(({ period }) => period.at)).size,
    largestRevision: revisions.flat().reduce((most, one) => Math.max(most, sizeOf(one)), 0),
    warning: heldWarning(revisions.flat()),
  };
  const methods = METHODS.filter((method) => method in overall.indexes);
  const figures: IndexFigures = {
    periods: periods.map(({ label }) => label),
    ...overall,
    growthUnit: isDated ? 'year' : 'period',
    methods: Object.fromEntries(methods.map((method) => [method, nameOf(method, settings)])),
    headlineMethod: whole.series[headline.method]
      ? headline.method
      : preferredMethod(METHODS.filter((method) => whole.series[method])),
    data,
    blocks: blocks.map(({ name, products, hedonic, learning }, b) => ({
      name,
      products,
      share: spending[b] / sum(spending),
      ...sets[b],
      hedonic,
      learning,
    })),
    published: kept,
    assumptions: [],
  };
  if (
    published &&
    blocks.length > 1 &&
    (publishedBlocks.size !== blocks.length || blocks.some(({ name }) => !publishedBlocks.has(name)))
  )
    notices.push(
      warning(
        'other-blocks',
        'The published values are of other blocks than these data, so the aggregate changes its meaning where they end.',
      ),
    );
  notices.push(...matchingNotices(blocks, headline));
  if (kept?.warning) notices.push(warning('held-values', kept.warning));
  if (kept)
    notices.push(
      note(
        'published',
        `The published values of ${plural(kept.periods, 'period')} were kept. A revision would move one by up to ${percent(kept.largestRevision)}. The split and the regressions are from all the data, as they are now.`,
      ),
    );
  return {
    report: { kind: 'index', figures, times, residuals: blocks.map(({ residuals }) => residuals) },
    rows: rowsOf(figures),
    notices,
  };
}

/** Refuses periods of another length than the data's. Years are written as numbers. */
function ofSameSeries(published: Published, isDated: boolean, { label }: Period): Published {
  const form = (text: string): string => text.replace(/\d/g, '0');
  const asYears = isDated && !published.isDated && form(label) === '0000';
  const rows = published.rows.map((row) =>
    asYears ? { ...row, period: periodOf(firstDayOf(12 * row.period.at), 'year') } : row,
  );
  const first = rows[0].period.label;
  if (asYears ? form(first) !== form(label) : published.isDated !== isDated || (isDated && form(first) !== form(label)))
    throw new InputError(
      `The published periods, such as ${published.rows[0].period.label}, are not like those of the data, such as ${label}. Give the file of this series, or revise.`,
    );
  return { isDated, rows };
}

function publishedColumn(
  published: Published | undefined,
  block: string,
  periods: Period[],
): (name: string) => number[] {
  const rows = new Map(
    published?.rows.filter((row) => row.block === block).map(({ period, values }) => [period.at, values]),
  );
  return (name) => periods.map(({ at }) => rows.get(at)?.[name] ?? NaN);
}

/** A new value moves from the last published one before it as the fresh index does: a movement splice. */
function extend(fresh: Banded, old: Required<Banded>, method: string): Banded {
  if (!old.values.some(Number.isFinite)) return fresh;
  const isLink = (t: number): boolean => Number.isFinite(old.values[t] / fresh.values[t]);
  let link = old.values.findIndex((_, t) => isLink(t));
  if (link < 0 && fresh.values.some(Number.isFinite))
    throw new InputError(
      `The data have no period in which ${method} was published, so new values cannot be linked to it. Include the last published period, or revise.`,
    );
  const scales = old.values.map((_, t) => old.values[(link = isLink(t) ? t : link)] / fresh.values[link]);
  const joined = (part: keyof Banded): number[] =>
    old[part].map((value, t) => (Number.isFinite(old.values[t]) ? value : (fresh[part]?.[t] ?? NaN) * scales[t]));
  const hasBand = fresh.lower !== undefined || old.lower.some(Number.isFinite);
  return { values: joined('values'), ...(hasBand && { lower: joined('lower'), upper: joined('upper') }) };
}

/** Each published value beside the fresh one, which is rebased to agree in the first period that has both. */
function revisionsOf(fresh: number[], old: number[]): { t: number; held: number; computed: number }[] {
  const both = [...fresh.keys()].filter((t) => Number.isFinite(fresh[t] / old[t]));
  return both.map((t) => ({ t, held: old[t], computed: (fresh[t] * old[both[0]]) / fresh[both[0]] }));
}

function growthOf({ values, lower, upper }: Banded, times: number[]): IndexSet['growth'][string] {
  const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
  const rate = (end = NaN): number =>
    last > first ? (end / values[first]) ** (1 / (times[last] - times[first])) - 1 : NaN;
  return { estimate: rate(values[last]), lower: rate(lower?.[last]), upper: rate(upper?.[last]) };
}

/** The aggregate's, and then each block's if there are several. */
function rowsOf(figures: IndexFigures): Record<string, string | number>[] {
  const hasBlocks = figures.blocks.length > 1;
  const methods = Object.keys(figures.indexes);
  return [{ ...figures, name: '' }, ...(hasBlocks ? figures.blocks : [])].flatMap(({ name, indexes, bands, range }) =>
    figures.periods.map((period, t) => ({
      period,
      ...(hasBlocks && { block: name }),
      ...Object.fromEntries([
        ...methods.map((method) => [method, indexes[method]?.[t] ?? NaN]),
        ...Object.keys(figures.bands).flatMap((method) => [
          [`${method}_lower_95`, bands[method]?.lower[t] ?? NaN],
          [`${method}_upper_95`, bands[method]?.upper[t] ?? NaN],
        ]),
      ]),
      ...(figures.range && { range_lower: range?.lower[t] ?? NaN, range_upper: range?.upper[t] ?? NaN }),
    })),
  );
}
