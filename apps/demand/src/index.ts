import { DemandServiceDefinition } from '@modeshare/contracts';
import { defineService, workIfWorker } from '@modeshare/service';
import * as bikeShare from './bike-share/steps.js';
import * as fuel from './fuel.js';
import { estimateImpact } from './impact.js';
import { estimateLearning } from './learning.js';
import { estimateModeChoice } from './mode-choice.js';
import * as regression from './regress.js';
import * as rideHail from './ride-hail/steps.js';

const steps = {
  ...regression,
  estimateImpact,
  estimateModeChoice,
  estimateLearning,
  ...bikeShare,
  ...rideHail,
  ...fuel,
};

export const demand = defineService('demand', DemandServiceDefinition, steps, import.meta.url);

workIfWorker(demand);
