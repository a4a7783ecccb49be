import { IngestionServiceDefinition } from '@modeshare/contracts';
import { defineService, workerFor } from '@modeshare/service';
import * as reading from './reading.js';
import * as writing from './writing.js';

export const ingestion = defineService(
  'ingestion',
  IngestionServiceDefinition,
  { ...reading, ...writing },
  import.meta.url,
);

export default workerFor(ingestion);
