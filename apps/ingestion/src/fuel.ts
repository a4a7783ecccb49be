import * as inputs from '@modeshare/fuel-inputs';
import { readerStep } from './source.js';

export const readSeries = readerStep((files, options, { names }: { names: string[] }) =>
  inputs.readSeries(files, options, names),
);

export const readUse = readerStep(inputs.readUse);
export const readFuelRoutes = readerStep(inputs.readFuelRoutes);
export const readRouteUnits = readerStep(inputs.readRouteUnits);
export const readStayers = readerStep(inputs.readStayers);
