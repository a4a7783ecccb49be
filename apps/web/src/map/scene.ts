import type { MapStreets } from '@modeshare/contracts';
import type { Mark } from './marks.js';
import type { Bounds, LonLat } from './places.js';

/** Lines that are drawn alike. Each is longitude, latitude, longitude, … */
export interface Stroke {
  /** Its entry in the legend, if it has one. */
  label?: string;
  colour: string;
  /** In pixels, with a whole city in view. */
  width: number;
  dashed?: boolean;
  /** The colour of a wider stroke beneath it, for the legend to show too. */
  edge?: string;
  /** Its width stands for an amount, so it keeps that width at every zoom. */
  isBand?: boolean;
  lines: number[][];
}

export type Sample = Omit<Stroke, 'lines'>;

/** Zones that are shaded alike, each by its rings. */
export interface Shade {
  label: string;
  colour: string;
  zones: number[][][];
}

/** Places that are marked alike. */
export interface Dots {
  label: string;
  colour: string;
  outline: string;
  /** There are so many that they would hide the lines beneath. */
  isSmall?: boolean;
  places: LonLat[];
}

/** What the map shows over its streets: shades, then strokes, then dots, each with the last on top. */
export interface Layer {
  legend: string;
  /** A sentence or two beneath the legend. */
  note?: string;
  shades?: Shade[];
  strokes: Stroke[];
  /** Widths of band for the legend to show. */
  samples?: Sample[];
  dots?: Dots[];
  /** Where to look, if not at the scheme. */
  bounds?: Bounds;
  /** The pins would cover what it has to show. */
  hidesPins?: boolean;
  /** The option of its theme that a click at this place chooses. */
  optionAt?(place: LonLat): number;
}

export type View = 'before' | 'after' | 'change';

/** One subject of the map. Its layers are made when they are asked for, so that the page starts no slower for them. */
export interface Theme {
  name: string;
  /** The last is shown first. */
  views?: View[];
  list?: { label: string; options: string[] };
  layer(view: View, option: number): Layer;
}

/** What every layer is drawn with, whether by WebGL or as SVG. */
export interface Scene {
  streets: MapStreets;
  base: Stroke[];
  marks: Mark[];
  /** The address of a base map's raster tiles. */
  tiles?: string;
  /** What the map says about a street. */
  card(street: number): HTMLElement;
}

export interface Shown {
  layer: Layer;
  /** The number of the mark that is chosen, or 0. */
  chosen: number;
  /** A map that pans moves to these when they are replaced. */
  bounds: Bounds;
}

export type ShowOnMap = (shown: Shown) => void;

export function dotSize({ isSmall }: Dots): { radius: number; outline: number } {
  return isSmall ? { radius: 3.5, outline: 1.5 } : { radius: 5.5, outline: 2.5 };
}
