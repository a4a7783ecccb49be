import * as inputs from '@modeshare/price-inputs';
import type { PeriodUnit } from '@modeshare/calendar';
import { METHODS } from '@modeshare/price-index';
import { readerStep } from './source.js';

export const readSales = readerStep(
  (files, options, hints: { characteristics: string[]; pricing: string[]; period?: PeriodUnit }) =>
    inputs.readSales(files, options, hints),
);

export const readPublished = readerStep((files, options) => inputs.readPublished(files, options, [...METHODS]));
