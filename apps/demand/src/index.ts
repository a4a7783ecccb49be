import { DemandServiceDefinition } from '@modeshare/contracts';
import { defineService, workerFor } from '@modeshare/service';
import { regress } from './regress.js';

export const demand = defineService('demand', DemandServiceDefinition, { regress }, import.meta.url);

export default workerFor(demand);
