export { readFeedsFile } from './feeds-file.js';
export { readStudyFile, readStudyValue, studyJsonSchema, withSeed } from './study-file.js';
export type { Feed } from './feeds-file.js';
export type { StudyFile } from './study-file.js';
