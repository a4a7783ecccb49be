import { percent } from '@modeshare/diagnostics';
import { estimateChoice, INSTRUMENT_FAMILIES, type ModeChoiceFigures } from '@modeshare/mode-choice';
import { drawCity, type CityShape } from '../validation/choice-city.js';
import { CHOICE_OPTIONS, estimateOnDraws, meanOf, recoveryOf } from '../validation/choice-recovery.js';
import type { Row } from './measure.js';

const DRAWS = 200;
const CITIES: Record<string, CityShape> = {
  dense: { zones: 100, linked: 0.15, trips: 1000 },
  sparse: { zones: 100, linked: 0.15, trips: 15 },
  'few zones': { zones: 40, linked: 0.7, trips: 100 },
};
/** 146,847 of the 801 × 800 pairs, as in Liu, Siddiq and Zhang 2024, §5.1.4. */
const PAPER_SIZE: CityShape = { zones: 801, linked: 146_847 / 640_800, trips: 8 };

/** Recovery of the mode choice coefficients on generated cities with endogenous lanes, and the time at the paper's size. */
export function modeChoice(): Row[] {
  const rows = Object.entries(CITIES).flatMap(([label, shape]) => {
    const draws = estimateOnDraws(shape, DRAWS);
    const zeros = percent(meanOf(draws.map(({ pairsWithZero, n }) => pairsWithZero / n)));
    return ['none', ...INSTRUMENT_FAMILIES].map((family) =>
      recoveryRow(`${label} (${zeros} of pairs with a 0)`, draws, family),
    );
  });
  const dropping = estimateOnDraws(CITIES.sparse, DRAWS, { method: 'log-odds', instruments: 'ring' });
  const { work, measured } = recoveryRow('sparse, by log-odds without the zeros', dropping, 'ring');
  return [...rows, { work, measured }, irrelevantRow(), paperSizeRow()];
}

function recoveryRow(label: string, draws: ModeChoiceFigures[], family: string): Row {
  const recoveries = (['coverage', 'drivingTime'] as const).map((name) => ({
    name,
    ...recoveryOf(draws, family, name),
  }));
  const work = `Mode choice, ${label}, instruments: ${family}, ${draws.length} draws`;
  const measured = recoveries
    .map(({ name, bias, covered }) => `${name} bias ${percent(bias)}, covered ${percent(covered)}`)
    .join('; ');
  if (family === 'none') return { work, measured };
  const tests = draws.flatMap(({ specifications }) =>
    specifications.filter(({ instruments }) => instruments === family),
  );
  const rejected = meanOf(tests.map(({ overidentification }) => (overidentification?.pValue ?? 1) < 0.05));
  return {
    work,
    measured: `${measured}; over-identification rejected in ${percent(rejected)}`,
    target: 'covered 92% to 98%',
    met: recoveries.every(({ covered }) => covered >= 0.92 && covered <= 0.98),
  };
}

function irrelevantRow(): Row {
  const draws = estimateOnDraws({ ...CITIES.dense, relevance: 0 }, DRAWS);
  const adopted = meanOf(draws.map(({ specifications }) => specifications.some(({ verdict }) => verdict === 'usable')));
  return {
    work: `Mode choice with irrelevant instruments, ${DRAWS} draws`,
    measured: `estimates used in ${percent(adopted)}`,
    target: 'at most 5%',
    met: adopted <= 0.05,
  };
}

function paperSizeRow(): Row {
  const city = drawCity(PAPER_SIZE, 1);
  const start = performance.now();
  const { figures } = estimateChoice(city, CHOICE_OPTIONS);
  const seconds = (performance.now() - start) / 1000;
  return {
    work: `Mode choice on ${figures.n} pairs of ${figures.zones} zones, by ${figures.method}, all three families`,
    measured: `${seconds.toFixed(1)} s; coverage off by ${percent(recoveryOf([figures], 'ring', 'coverage').bias)}`,
  };
}
