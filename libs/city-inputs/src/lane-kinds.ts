import type { ExistingLane, LaneKind } from '@modeshare/city';

export const NOT_BUILT =
  /propos|plann|future|recommend|suggest|construction|design\b|removed|retired|funded|programmed|potential|concept|(un|not.?(yet.?)?)built/i;

type Cycleway = ExistingLane['cycleway'];

/** The first that fits decides. Classes I to IV are those of California and New York. */
const ENGLISH: [RegExp, Cycleway][] = [
  [NOT_BUILT, 'none'],
  [/^no.?(bike|bicycle|cycl|lane|facilit)|wide.?(curb|kerb|outside)|^bus.?(only.?)?lane/i, 'none'],
  [/shared.?(use|path)|multi.?use/i, 'track'],
  [/shar(ed|row)|share.bus|shoulder|boulevard|neighbou?rhood|quiet|mixed|^(none|no)$|^(class.?)?iii$/i, 'none'],
  [/(un|no[nt].?)(protected|separated|segregated)/i, 'lane'],
  [/track|protected|separate|segregat|path|trail|greenway|off.?(street|road)|^(class.?)?(i|iv)$/i, 'track'],
  [/lane|buffered|contra.?flow|^(class.?)?ii$/i, 'lane'],
  [/route|signed/i, 'none'],
];

const PORTUGUESE: [RegExp, Cycleway][] = [
  [/propost|planead|planejad|previst|em.obra|n[aã]o.?dedicad|ciclor+ota|30.?\+.?bici|zona.?30|coexist/i, 'none'],
  [/ciclo.?faixa|faixa.cicl|contras?.?sentido|contra.?fluxo|n[aã]o.?segregad/i, 'lane'],
  [/ciclovia|pista.cicl|ciclo.?pedonal|ecopista|ecovia/i, 'track'],
];

const NEITHER = /^no\b|bus.?only/i;
const BUS_LANE = /(\b|_)bus(\b|way|_?lane)/i;
const CYCLE_STREET = /boulevard|(cycle|bike).?(street|road)|neighbou?rhood.?(green|bike)way/i;
const CONTRAFLOW = /(contra|counter).?(flow|fluxo)|contras?.?sentido|^opposite/i;

const firstFit = (table: [RegExp, Cycleway][], text: string): Cycleway | undefined =>
  table.find(([pattern]) => pattern.test(text))?.[1];

/** What some words are to the paper's model, which knows English alone, and only lanes and tracks. */
export const cyclewayNamed = (text: string): Cycleway | undefined => firstFit(ENGLISH, text);

/** What some words are to the full model. */
export function kindNamed(text: string): LaneKind | 'none' | undefined {
  const cycleway = cyclewayNamed(text) ?? firstFit(PORTUGUESE, text);
  if (NOT_BUILT.test(text) || NEITHER.test(text)) return cycleway;
  if (cycleway !== 'track' && BUS_LANE.test(text) && /lane|busway|bike|cycl|bici/i.test(text)) return 'bus lane';
  if (cycleway === 'lane' || cycleway === 'track') return CONTRAFLOW.test(text) ? `contraflow ${cycleway}` : cycleway;
  return CYCLE_STREET.test(text) ? 'cycle street' : cycleway;
}

/** Of a track: its words say that it is no part of a carriageway. */
export const isOffRoad = (text: string): boolean =>
  /path|trail|greenway|shared.?use|multi.?use|off.?(street|road)|^(class.?)?i$|ciclo.?pedonal|ecopista|ecovia/i.test(
    text,
  );
