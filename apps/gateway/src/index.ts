export { startGateway, type GatewayOptions } from './start-gateway.js';
export { STEP_SERVICES, type StepServiceName } from './services.js';
