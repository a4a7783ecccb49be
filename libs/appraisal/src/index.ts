export { CollisionMap, type Collision } from './collisions.js';
export { futureYear, potentialByPair, pupilsOf, purposesOf } from './impacts/beyond-today.js';
export { impactsOf } from './impacts/impacts.js';
export { weighParts, type WeighedParts } from './impacts/parts.js';
export type { Impacts } from './impacts/quantities.js';
export { appraise } from './money/appraise.js';
export { isSameCurrency, UK_VALUES, valuesOf, valuesTable, type ValueRow, type Values } from './money/values.js';
export { workbookOf, type Appraised } from './money/workbook.js';
export { netBenefit } from './net-benefit.js';
