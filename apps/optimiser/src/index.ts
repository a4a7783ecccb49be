import { OptimiserServiceDefinition } from '@modeshare/contracts';
import { defineService, workIfWorker } from '@modeshare/service';
import { chooseLanes } from './choose-lanes.js';

export const optimiser = defineService('optimiser', OptimiserServiceDefinition, { chooseLanes }, import.meta.url);

workIfWorker(optimiser);
