import { IngestionServiceDefinition } from '@modeshare/contracts';
import { defineService, workIfWorker } from '@modeshare/service';
import * as bikeShare from './bike-share.js';
import { generateDemo } from './demo.js';
import * as fuel from './fuel.js';
import * as city from './city.js';
import * as impact from './impact.js';
import * as prices from './prices.js';
import * as tables from './tables.js';
import * as rideHail from './ride-hail.js';
import * as writing from './writing.js';
import * as zones from './zones.js';

export const ingestion = defineService(
  'ingestion',
  IngestionServiceDefinition,
  { ...tables, ...city, ...zones, ...bikeShare, ...rideHail, ...fuel, ...impact, ...prices, ...writing, generateDemo },
  import.meta.url,
);

workIfWorker(ingestion);
