import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { headerKey, type HeaderScore } from '@modeshare/tables';
import type { Shape } from './shape.js';

/** What tells the layer that a reader wants from the others. */
export interface LayerWish {
  name?: string;
  /** Whether the name was given for this file alone, as FILE:NAME. */
  isOwnName?: boolean;
  kinds?: Shape['kind'][];
  score: HeaderScore;
}

interface Listed {
  name: string;
  headers: string[];
  /** Absent for a plain table. */
  geometry?: { kind: Shape['kind'] };
}

/** The layer that the user names, else the only one, else the only one of the wanted geometry or columns. */
function bestLayer<Entry extends Listed>(
  entries: Entry[],
  { name, isOwnName, kinds, score }: LayerWish,
  findings: Findings,
): Entry {
  if (entries.length === 0) throw findings.refusal('it has no layer of features.\nGive a raster as a GeoTIFF.');
  const named = entries.find((entry) => name && headerKey(entry.name) === headerKey(name));
  if (named) return named;
  if (entries.length === 1) {
    if (name && isOwnName)
      findings.warn('layer', `there is no layer ${quote(name)}, so its only one, ${quote(entries[0].name)}, was read.`);
    return entries[0];
  }
  const fitting = entries.filter(({ geometry, headers }) =>
    kinds ? geometry && kinds.includes(geometry.kind) : score(headers) > 1,
  );
  if (fitting.length === 1) {
    findings[name ? 'warn' : 'note']('layer', `read the layer ${quote(fitting[0].name)}, the only one that fits.`);
    return fitting[0];
  }
  const names = entries.map(
    (entry) => `${quote(entry.name)} (${entry.geometry ? `${entry.geometry.kind}s` : 'table'})`,
  );
  const example = `${findings.file.replace(/:[^:]*$/, '')}:${(fitting[0] ?? entries[0]).name}`;
  const lacks = name ? `there is no layer ${quote(name)}; ` : '';
  throw findings.refusal(
    `${lacks}it has the layers ${someOf(names, 12)}.\n` +
      `Choose one after the file's name, as in ${example}, or with --sheet NAME.`,
  );
}

export function chooseLayer<Entry extends Listed>(entries: Entry[], wish: LayerWish, findings: Findings): Entry {
  const chosen = bestLayer(entries, wish, findings);
  findings.facts.set('layer', chosen.name);
  return chosen;
}
