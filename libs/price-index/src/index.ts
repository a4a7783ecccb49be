export { indexBlock, type BlockIndexes } from './block.js';
export { reasonToRevise } from './revisions.js';
export { completeRows, panelsOf } from './panel.js';
export { prepare } from './prepare.js';
export { publish, type Computed } from './publish.js';
export { METHODS, settingsOf, type Method, type Settings } from './settings.js';
export { standardIndex } from './standard/standard.js';
export { salesOfTrips } from './trips/sales.js';
export { groupingOf, tallyWeek, type Tally } from './trips/tally.js';
export {
  inBlock,
  SURGE_TRIPS,
  type Beliefs,
  type LearnedQuality,
  type NamedColumn,
  type PricePanel,
  type Published,
  type Sales,
} from './sales.js';
