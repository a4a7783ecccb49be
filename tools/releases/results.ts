// A study's results: the files' names and columns, the keys of summary.json, and the names of figures and assumptions.
import { readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import initSqlJs from 'sql.js';
import type { Example } from './examples.js';
import type { Installation } from './installation.js';
import { keysOf, publicKeysOf } from './surface.js';

const KEYS_OF_INSPECT =
  /^summary\.json( > (kind|format|rows|dates|faults|columns(\[\]( > (name|type|role|missing))?)?))?(: \w+)?$/;

export async function resultLines(at: Installation, { name, words }: Example): Promise<string[]> {
  const given = words(at);
  await at.run([...(typeof given === 'string' ? given.split(' ') : given), '--out', name]);
  const summary = JSON.parse(at.read(`${name}/summary.json`));
  const keys = publicKeysOf(summary, 'summary.json');
  if (summary.study === 'inspect') return keys.filter((line) => KEYS_OF_INSPECT.test(line));

  const assumptions: { name: string }[] = summary.assumptions ?? [];
  const { run } = JSON.parse(await at.run(`runs show ${summary.run.id} --json`));
  const lines = [
    `study: ${summary.study}`,
    ...keys,
    ...assumptions.map((assumption) => `assumption ${assumption.name}`),
    ...Object.keys(run.headline).map((figure) => `headline ${figure}`),
  ];
  for (const file of readdirSync(at.path(name), { withFileTypes: true }))
    if (file.isFile())
      lines.push(file.name, ...(await columnLines(file.name, readFileSync(at.path(`${name}/${file.name}`)))));
  return lines;
}

async function columnLines(name: string, bytes: Buffer): Promise<string[]> {
  if (name.endsWith('.geojson')) return keysOf(JSON.parse(String(bytes)).features, `${name} > features`);
  if (name.endsWith('.gpkg')) return (await layerColumns(bytes)).map((column) => `${name} > ${column}`);
  if (!name.endsWith('.csv')) return [];
  const [header] = Papa.parse<string[]>(String(bytes), { preview: 1, delimiter: ',' }).data;
  // The reasons why rows were left out are in words, which may change.
  const promised = header.filter((column) => name !== 'files.csv' || !column.includes(' '));
  return promised.map((column) => `${name} > ${column}`);
}

async function layerColumns(geoPackage: Buffer): Promise<string[]> {
  const database = new (await initSqlJs()).Database(geoPackage);
  const [{ values }] = database.exec('SELECT table_name, name FROM gpkg_contents, pragma_table_info(table_name)');
  database.close();
  return values.map((row) => row.join(' > '));
}
