export { GatewayClient, succeeded } from './gateway-client.js';
export * from './input-files.js';
