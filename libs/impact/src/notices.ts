import { count, noEffects, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { ImpactFigures } from '@modeshare/figures';
import { countedNothing, MOST_WITH_ERRORS, type Fitted } from './effects.js';
import { clustersIn, LEAST_CLUSTERS } from './errors/errors.js';
import type { Model } from './model.js';
import { REASONS } from './panel.js';

/** Rows that the design of the study leaves out. The other reasons may bias the effect, or change what it is the mean of. */
const ROUTINE = ['totals', 'repeated', 'partlyObserved', 'opening', 'anticipation'];
const REMEDIES: Record<string, string> = {
  zeroRuns: ' If the zeros are true, give --keep-zeros.',
  noEarlierRows: ' Any trend, seasons or weather must vary within those rows.',
  noComparison: ' If units are counted on different days, group them with --period.',
  notPositive: ' That biases the effect; --scale count keeps zeros.',
};

export function leftOutRows(leftOut: Record<string, number>): { key: string; reason: string; rows: number }[] {
  return Object.entries(REASONS).flatMap(([key, reason]) =>
    leftOut[key] ? [{ key, reason, rows: leftOut[key] }] : [],
  );
}

export function leftOutInWords(leftOut: ImpactFigures['leftOut']): string[] {
  return leftOutRows(leftOut).map(
    ({ key, reason, rows }) => `Left out ${plural(rows, 'row')} ${reason}.${REMEDIES[key] ?? ''}`,
  );
}

function whyNoError(fitted: Fitted): string {
  const { panel, opened } = fitted;
  if (clustersIn(panel) < LEAST_CLUSTERS)
    return `it needs ${LEAST_CLUSTERS} or more ${panel.names.cluster ? 'clusters' : 'units'} to tell an effect from chance`;
  return countedNothing(fitted, opened)
    ? 'every opened count is 0. Check that the counters still worked'
    : 'the unopened rows leave no residuals to measure chance by';
}

/** `shared` are the conditions to which units were not given their own responses. */
export function impactNotices(fitted: Fitted, figures: ImpactFigures, asked: Model, shared: string[]): Notice[] {
  const { model, collinear } = fitted;
  const { leftOut, effect, earlierTrends, byUnit } = figures;
  const sentences = leftOutInWords(leftOut);
  const notices = leftOutRows(leftOut).map(({ key }, k) =>
    (ROUTINE.includes(key) ? note : warning)('left-out', sentences[k]),
  );
  if (earlierTrends && !earlierTrends.areParallel) {
    const remedies = [
      model.scale === 'level' && '--scale count if units of different sizes change in proportion',
      !model.trends && '--trends if they drift steadily',
      '--anticipation if works disturbed the last periods',
    ].filter(Boolean);
    const message =
      `Before they opened, the units did not keep pace with the others (p = ${earlierTrends.pValue.toPrecision(2)}), ` +
      `so the effect may be partly that difference. Try ${remedies.join(', or ')}.`;
    notices.push(warning('earlier-trends', message));
  }
  if (Number.isNaN(effect.stdError)) {
    notices.push(warning('no-errors', `The standard error is withheld, since ${whyNoError(fitted)}.`));
  } else if (!earlierTrends) {
    notices.push(warning('untested-trends', 'There are too few periods before the openings to test earlier trends.'));
  }
  if (collinear.length > 0) {
    notices.push(
      warning(
        'collinear',
        `Not identified, and dropped: ${someOf(collinear)} (the effects and other controls absorb it).`,
      ),
    );
  }
  if (shared.length > 0) {
    const message =
      `Units were not given their own responses to ${someOf(shared)}, since some saw no change in it before they opened. ` +
      'The periods’ effects absorb the response that all share.';
    notices.push(warning('shared-response', message));
  }
  if (byUnit.length > MOST_WITH_ERRORS) {
    notices.push(
      note('many-units', `With over ${count(MOST_WITH_ERRORS)} opened units, their own effects have no errors.`),
    );
  }
  return [
    ...notices,
    ...noEffects([asked.seasons && !model.seasons, ['seasons'], 'the periods are not dates within a year']),
  ];
}
