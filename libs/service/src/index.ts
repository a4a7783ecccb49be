export { Latest } from './latest.js';
export { listen, type Listening } from './listen.js';
export { startService, type ServiceOptions } from './start-service.js';
export { defineService, demand, type Service, type Step, type StepContext } from './step.js';
export { Values } from './values.js';
export { workerFor } from './worker.js';
