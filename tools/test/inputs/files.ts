import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { realData } from '#testing';
import { InputError, type Notice } from '@modeshare/diagnostics';
import type { InputFile } from '@modeshare/files';
import { companionNames } from '@modeshare/formats';

export const bytesOf = (text: string) => new TextEncoder().encode(text);

export function file(content: string | Uint8Array, name = 'f.csv'): InputFile[] {
  return [{ name, bytes: typeof content === 'string' ? bytesOf(content) : content }];
}

export function real(path: string): InputFile[] {
  const main = realData(path);
  const paths = [main, ...companionNames(main).filter(existsSync)];
  return paths.map((name) => ({ name: basename(name), bytes: readFileSync(name) }));
}

/** A small file that GDAL or osmium wrote: see gis/make.sh. */
export function gisFile(name: string, within?: string): InputFile[] {
  return file(readFileSync(new URL(`gis/${name}`, import.meta.url)), within ? `${name}:${within}` : name);
}

export function feature(type: string, coordinates: unknown, properties: object = {}) {
  return { type: 'Feature', properties, geometry: { type, coordinates } };
}

export function geoJson(features: object[], members: object = {}): InputFile[] {
  return file(JSON.stringify({ type: 'FeatureCollection', ...members, features }), 'f.geojson');
}

/** Points from text such as "0 0, 1 0". */
export const points = (text: string) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));

/** The message of the InputError that a reading must end in. */
export async function refusal(reading: Promise<unknown>): Promise<string> {
  try {
    await reading;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export const kinds = (notices: Notice[]) => notices.map(({ level, kind }) => `${level} ${kind}`);
export const sum = (values: ArrayLike<number> = []) => Array.from(values).reduce((a, b) => a + b, 0);
