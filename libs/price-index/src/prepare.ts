import { assertInput, count, InputError, noEffects, note, plural, type Notice } from '@modeshare/diagnostics';
import type { IndexFigures } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { hasManyProducts } from './hedonic/regression.js';
import { panelsOf } from './panel.js';
import type { PricePanel, Sales } from './sales.js';
import { BILATERAL, HEDONIC, MULTILATERAL, type Method, type Settings } from './settings.js';

const MOST_BLOCKS = 200;

export interface Prepared {
  panels: PricePanel[];
  methods: Method[];
  data: IndexFigures['data'];
  notices: Notice[];
}

/** The blocks' panels, and the methods that they will get. `records` is how many trips the sales were tallied from, if any. */
export function prepare(sales: Sales, settings: Settings, records?: number): Prepared {
  assertInput(
    sales.blocks.length <= MOST_BLOCKS,
    `There are ${count(sales.blocks.length)} blocks, and the most is ${MOST_BLOCKS}. Group them, or name another column with --column block=HEADER.`,
  );
  const panels = panelsOf(sales);
  if (new Set(sales.period).size < 2)
    throw new InputError(
      `An index needs sales in two periods or more, and these have ${panels[0] ? `only ${panels[0].periods[0].label}` : 'none'}.`,
    );
  const methods = settings.methods.length > 0 ? settings.methods : suitedTo(panels);
  if (methods.includes('hedonic') && sales.characteristics.length === 0)
    throw new InputError(
      'The hedonic index needs characteristics. Name their columns, as in --characteristics distance,duration.',
    );

  const cells = sum(panels.map(({ price }) => price.length));
  const notices: Notice[] = [];
  if (records === undefined && cells < sales.price.length)
    notices.push(
      note(
        'merged',
        `${plural(sales.price.length - cells, 'row')} repeated a product within a period. Such rows were merged: quantities add up, and the price is their unit value.`,
      ),
    );
  notices.push(...noEffectNotices(panels, methods, settings));
  const rows = (records ?? sales.price.length) + sum(Object.values(sales.leftOut));
  return {
    panels,
    methods,
    data: { rows, cells, products: new Set(sales.product).size, leftOut: sales.leftOut },
    notices,
  };
}

/** A few products that are described get the paper's indexes, and any others those of matched products. */
function suitedTo(panels: PricePanel[]): Method[] {
  const isDescribed = panels[0].characteristics.length > 0 && panels.some(({ products }) => products.length > 1);
  if (isDescribed && !panels.some(hasManyProducts))
    return ['unit-value', 'hedonic', 'fe-price', 'fe-quality', 'learning'];
  return isDescribed ? ['unit-value', 'fisher', 'geks', 'hedonic', 'fe-quality'] : ['unit-value', 'fisher', 'geks'];
}

function noEffectNotices(panels: PricePanel[], methods: Method[], { window }: Settings): Notice[] {
  const lacks = (kind: readonly Method[]): boolean => !methods.some((method) => kind.includes(method));
  const noneIs = (word: string, kind: readonly Method[]): string =>
    `none of the indexes is ${word} (${kind.join(', ')})`;
  const longest = Math.max(...panels.map(({ periods }) => periods.length));
  return noEffects(
    [lacks(BILATERAL), ['chain'], noneIs('bilateral', BILATERAL)],
    [longest <= 2, ['chain'], 'a chain of two periods has only one link'],
    [lacks(MULTILATERAL), ['window', 'splice'], noneIs('multilateral', MULTILATERAL)],
    [window >= longest, ['window', 'splice'], `one window holds all ${count(longest)} periods`],
    [window === 2, ['splice'], 'windows of 2 periods share only one, so every splice is the same'],
    [lacks(HEDONIC), ['characteristics', 'pricing', 'quotes'], noneIs('adjusted for quality', HEDONIC)],
  );
}
