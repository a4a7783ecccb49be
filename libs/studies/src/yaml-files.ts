export { readFeedsFile } from './feeds-file.js';
export { readStudyFile, readStudyValue, studyJsonSchema, withSeed } from './study-file.js';
