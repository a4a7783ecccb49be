export { cityFiles, type CitySize, type TextFile } from './city-files.js';
export { trafficModelFiles } from './traffic-model-files.js';
export { normal, shuffled } from './draws.js';
