import { DemandServiceDefinition } from '@modeshare/contracts';
import { defineService, workIfWorker } from '@modeshare/service';
import * as bikeShare from './bike-share/steps.js';
import { drawBootstrap, gatherBootstrap } from './bootstrap.js';
import { estimateModeChoice } from './mode-choice.js';
import { regress } from './regress.js';

export const demand = defineService(
  'demand',
  DemandServiceDefinition,
  { regress, drawBootstrap, gatherBootstrap, estimateModeChoice, ...bikeShare },
  import.meta.url,
);

workIfWorker(demand);
