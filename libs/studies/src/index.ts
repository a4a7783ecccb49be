export { declarationOf, isStudyKind, STUDIES, STUDY_KINDS, type StudyKind } from './declarations/index.js';
export { isName, NAME_RULE } from './names.js';
export { parseBudgets, parseDuration, parseSize, type Budgets } from './quantities.js';
export { chainOf, inputOf, sameContent, versionHolding } from './versions.js';
export {
  describe,
  flagOf,
  helpOf,
  withKeys,
  type Given,
  type Inputs,
  type SettingDeclaration,
  type Settings,
  type SettingValues,
  type StudyDeclaration,
} from './declaration.js';
export { EVIDENCE, MODE_CHOICE_INSTRUMENTS } from './declarations/city.js';
export { hasScenario } from './declarations/fuel.js';
export { READ_SETTINGS, RUNNING, seed, settle } from './declarations/shared.js';
export { checkRequest, defaultOf, givenIn, requestOf } from './request.js';
export type { Sample, Source, WeekOfRecords } from './sources.js';
export { checked, wholeNumber, type ValueType } from './value-types.js';
