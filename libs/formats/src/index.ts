export { allowsCars } from './allowed-uses.js';
export { companionNames, mainFileAmong, splitName } from './companions.js';
export { areLoneLinks, isLesserTable, refuseLoneLinks } from './gmns/files.js';
export { SHARED_ROLES } from './gmns/link-rows.js';
export { gmnsZones } from './gmns/nodes.js';
export { GMNS_STREET_ROLES, gmnsWays } from './gmns/streets.js';
export { GMNS_COST_ROLES, gmnsTrafficModel } from './gmns/traffic-links.js';
export { FEED_TABLES, holdsFeed } from './gtfs/feed.js';
export { timetableIn } from './gtfs/merge.js';
export { constantCosts, costsOf, flagWildLengths, withDefault, type Costs, type TrafficModel } from './link-costs.js';
export { OMX_ROLES } from './omx.js';
export { OsmExtract, type Tags } from './osm/extract.js';
export { MeasureReader } from './osm/measures.js';
export { hasKnownHighway, hasKnownOneway, USE_KEYS, useOf } from './osm/tags.js';
export { asParts, inputName, splitIntoParts, type PartFiles } from './parts.js';
export { readTable } from './read-table.js';
export {
  asLayer,
  findingsFor,
  jsonSource,
  openSource,
  parseSource,
  readSource,
  rowsOf,
  type Given,
  type Source,
} from './source.js';
