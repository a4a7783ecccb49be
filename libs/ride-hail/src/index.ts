export { assumptionsOf } from './assumptions.js';
export { estimateSplit, SPLITS } from './demand/splits.js';
export { estimateDemand, type Estimation, type Tastes } from './demand/estimate.js';
export { EvidenceGatherer, type Evidence } from './evidence/evidence.js';
export { allocate } from './panel/allocation.js';
export { buildPanel } from './panel/build.js';
export type { Markets } from './panel/markets.js';
export type { Panel, WeightedRecords } from './panel/panel.js';
export { designStudy, type SampledFileSummary } from './study-design.js';
export { reportOf } from './report.js';
export type { FeeRule } from './market/fee-rules.js';
export { blocksOf } from './market/blocks.js';
export type { PanelLayout } from './market/market-definition.js';
export { welfareOf, type Welfare } from './welfare/welfare.js';
export {
  COPIED,
  LEAD_MINUTES,
  MEASURES,
  TAXI,
  WEEK_MINUTES,
  weekOf,
  weekStart,
  type Measure,
  type FeeRow,
  type FileSummary,
  type RecordKind,
  type RideRecords,
  type RideService,
  type RideZone,
  type ServiceSummary,
  type ZoneTable,
} from './records.js';
export { SCENARIO } from './welfare/missing-inputs.js';
