import { DemandServiceDefinition } from '@modeshare/contracts';
import { defineService, workerFor } from '@modeshare/service';
import { estimateModeChoice } from './mode-choice.js';
import { regress } from './regress.js';

export const demand = defineService(
  'demand',
  DemandServiceDefinition,
  { regress, estimateModeChoice },
  import.meta.url,
);

export default workerFor(demand);
