export type { Feed } from './feeds-file.js';
export { isName, NAME_RULE } from './names.js';
export * from './quantities.js';
export {
  BIKE_SHARE_ROLES,
  CITY_ROLES,
  FUEL_ROLES,
  INDEX_ROLES,
  PLAN_ROLES,
  REVIEW_ROLES,
  RIDE_HAIL_ROLES,
  studyOf,
  type Settings,
  type StudyKind,
} from './settings.js';
export type { StudyFile } from './study-file.js';
export { chainOf, inputOf, sameContent, versionHolding } from './versions.js';

/** The readers of study files and feeds files. They are loaded late, since most commands need neither. */
export const yamlFiles = (): Promise<typeof import('./yaml-files.js')> => import('./yaml-files.js');
