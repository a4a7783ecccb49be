export { estimateImpact, type ImpactOptions } from './impact.js';
export { leftOutRows } from './notices.js';
export { type ImpactPanel, type PanelPeriod, type PanelUnit } from './panel.js';
export { withWeather, type WeatherReadings } from './weather.js';
