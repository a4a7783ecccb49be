export { Artifacts, sha256 } from './artifacts.js';
export { connectBus, disconnectBus, type Bus, type BusAddress } from './bus.js';
export { publishEvent } from './events.js';
export { findNatsServer } from './find-nats-server.js';
export { startNatsServer, type NatsServer } from './nats-server.js';
export { Records, type MessageType } from './records.js';
export { prepareStore, STORE_FORMAT } from './store.js';
export { WorkQueue, type Delivery } from './work-queue.js';
