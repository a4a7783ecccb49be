export { cityFiles, type CitySize } from './city-files.js';
export type { TextFile } from './files.js';
export { bikeShareFiles } from './bike-share-files.js';
export { trafficModelFiles } from './traffic-model-files.js';
export { normal, shuffled } from './draws.js';
export { bikeShareSystem, SYSTEM_SIZES, type GeneratedSystem, type SystemSize } from './bike-share-system.js';
