export { readFeedsFile } from './feeds-file.js';
export { readStudyFile, studyJsonSchema, withSeed } from './study-file.js';
