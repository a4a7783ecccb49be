import { declareStudy, input } from '../declaration.js';
import { READ_SETTINGS, seed } from './shared.js';

export const inspect = declareStudy({
  description: 'show what is understood of a file, and its faults; writes nothing without --out',
  examples: ['inspect od.csv'],
  inputs: { file: input('File', 'any input of any study', { isRequired: true, isArgument: true }) },
  settings: { seed, ...READ_SETTINGS },
});
