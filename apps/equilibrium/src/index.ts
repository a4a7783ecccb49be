import { EquilibriumServiceDefinition } from '@modeshare/contracts';
import { defineService, workIfWorker } from '@modeshare/service';
import { assign } from './assign.js';
import * as appraisal from './appraisal.js';
import * as backtest from './backtest.js';
import * as checks from './checks.js';
import * as city from './city.js';
import * as congestion from './congestion.js';
import { evaluate } from './evaluate.js';

const steps = { assign, ...appraisal, ...backtest, ...checks, ...city, ...congestion, evaluate };

export const equilibrium = defineService('equilibrium', EquilibriumServiceDefinition, steps, import.meta.url);

workIfWorker(equilibrium);
