import { writeFile } from 'node:fs/promises';
import { reference, REFERENCE_PATH } from './reference.js';

await writeFile(REFERENCE_PATH, await reference());
