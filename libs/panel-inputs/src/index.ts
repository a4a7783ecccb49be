export { readImpactPanel, type PanelRequest } from './impact-panel.js';
export { readOpenings, type Openings } from './openings.js';
export { IMPACT_ROLES } from './roles.js';
export { periodsIn } from './times.js';
