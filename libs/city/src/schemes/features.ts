import { lineLengthM, type LonLat } from '@modeshare/network';
import { applyScheme, editsOf, type Scheme, type Treatment } from '../scheme.js';
import { cutLine } from '../streets/corrections/map-editor.js';
import type { Street, StreetMap } from '../streets/street-map.js';

export type SchemeFeature = ({ line: LonLat[] } | { point: LonLat }) & {
  properties: { treatment: Treatment; street: string; name: string; speedKph?: number };
};

export function middleOf({ line }: Street): LonLat {
  return cutLine(line, lineLengthM(line) / 2)[1][0];
}

/** A layer that reads back as the scheme: a feature for each edit but the `new-street` ones, in their order. */
export function schemeFeatures(map: StreetMap, scheme: Scheme): SchemeFeature[] {
  const { streets, junctions } = applyScheme(map, editsOf(scheme, 'new-street'));
  return scheme.flatMap((edit): SchemeFeature[] => {
    if (edit.treatment === 'new-street') return [];
    const { id, name, line } = streets[edit.street];
    const properties = { treatment: edit.treatment, street: id, name };
    switch (edit.treatment) {
      case 'filter':
        return [{ point: middleOf(streets[edit.street]), properties }];
      case 'crossing':
        return [{ point: junctions[edit.junctions[0]].place, properties }];
      case 'one-way':
        return [{ line: edit.direction === 'forward' ? line : line.toReversed(), properties }];
      case 'speed-limit':
        return [{ line, properties: { ...properties, speedKph: edit.speedKph } }];
      default:
        return [{ line, properties }];
    }
  });
}
