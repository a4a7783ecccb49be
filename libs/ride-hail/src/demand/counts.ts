import { attempt, InputError } from '@modeshare/diagnostics';
import {
  fitSparseBinary,
  fitSparseLinear,
  Unit,
  WEAK_INSTRUMENT_F,
  type SparseFit,
  type SparseModel,
} from '@modeshare/econometrics';
import { logistic } from '@modeshare/numerics';
import { centred, countRowsOf, slopeOf, type CountRows } from './count-rows.js';
import { BY_BLOCK, Design, ENOUGH_CLUSTERS, REGRESSORS } from './design.js';
import { dummyColumns } from './dummy-columns.js';
import type { LogOdds } from './log-odds.js';
import { pooledTerms, termsByKind, type Terms } from './terms.js';

const varianceAt = (index: number): number => logistic(index) * logistic(-index);

/**
 * Given the trips of a service and the reference together, the reference's are binomial with the odds of equation 3. So a
 * logit of the counts has the same coefficients, and needs no logarithm of 0.
 *
 * With one instrument for each endogenous regressor, a control function is the same as a logit on both. Its coefficients
 * are then those of weighted 2SLS on that logit's working response, whose errors count the first stages' too. The
 * function that this gives is that 2SLS, which by area and block is one scoring step from the pooled logit.
 */
export function countModel(logOdds: LogOdds): (terms: Terms) => SparseFit {
  const rows = withWaitsInstrument(countRowsOf(logOdds.pairs));
  const { outcome, weights } = workingResponse(logOdds, rows);
  const instruments = rows.instruments.map((column) => centred(column, rows.place, weights));
  const linear = withFirstStagesRestored({ ...rows, instruments }, weights);
  const scales = weights.map(Math.sqrt);
  return (terms) => {
    const model = modelOf(logOdds, linear, terms, outcome, scales);
    if (terms.endings.length > 1) return fitSparseLinear(model);
    const apart = withRushApart(linear, weights, logOdds.pairs.markets.definition.blocks.isRush);
    const fit =
      apart &&
      attempt(() =>
        fitSparseLinear(
          {
            ...modelOf(logOdds, apart, terms, outcome, scales),
            instruments: [...model.instruments, 'dropOffs:rush'],
            endogenous: [...model.endogenous, 'wait:rush'],
          },
          { clusterF: true },
        ),
      );
    const isStrong =
      fit && !(fit instanceof InputError) && Object.values(fit.firstStageF).every((f) => f >= WEAK_INSTRUMENT_F);
    return isStrong ? fit : fitSparseLinear(model, { clusterF: true });
  };
}

/**
 * With a term for what a wait costs more in rush hours, centred so that `wait` stays the mean. Were that left in the error, it
 * would pass into the price coefficient wherever the two instruments happen to move together, and no standard error would show it.
 */
function withRushApart(rows: CountRows, weights: Float64Array, isRush: boolean[]): CountRows | undefined {
  const flags = Float64Array.from(rows.kind, (kind) => Number(isRush[(kind >> 2) % isRush.length]));
  if (!flags.includes(0) || !flags.includes(1)) return undefined;
  const rush = centred(flags, new Int32Array(flags.length), weights);
  const extended = (columns: Float64Array[]): Float64Array[] => [
    ...columns,
    columns[1].map((value, row) => value * rush[row]),
  ];
  return { ...rows, instruments: extended(rows.instruments), endogenous: extended(rows.endogenous) };
}

/**
 * Drop-offs across the city, and a zone's over those, each count by how far they move waits. Where only the second do, the
 * first would add noise, and a bias: they follow earlier trips, which share an hour's effect with the row.
 */
function withWaitsInstrument(rows: CountRows): CountRows {
  const {
    instruments: [ofPrice, dropOffs],
    endogenous: [, wait],
    place,
    time,
    trials,
  } = rows;
  const even = trials.map(() => 1);
  const all = centred(dropOffs, place, even);
  const local = centred(all, time, even);
  const shared = all.map((value, row) => value - local[row]);
  const waits = centred(wait, place, even);
  const [onLocal, onShared] = [local, shared].map((part) => slopeOf(waits, part, even));
  return { ...rows, instruments: [ofPrice, local.map((value, row) => onLocal * value + onShared * shared[row])] };
}

function workingResponse(logOdds: LogOdds, rows: CountRows): { outcome: Float64Array; weights: Float64Array } {
  const { share, trials, surged, endogenous, place } = rows;
  const model = modelOf(logOdds, rows, pooledTerms(logOdds.pairs.markets.definition), share);
  const regressors = [...model.regressors, ...model.instruments, ...model.endogenous];
  const { offset, multiples } = fitSparseBinary({ ...model, regressors }, 'logit');
  const indexes = new Float64Array(share.length);
  let next = 0;
  model.scan((unit) => (indexes[next++] = offset + unit.times(0, multiples)));

  // The weights are those at the surge and wait that the instruments predict. A row's own follow ξ, and by more where surge is off its floor.
  const [onPrice, onWait] = multiples.subarray(-1 - endogenous.length);
  const [price, wait] = [surged, endogenous[1]].map((column, k) => {
    const [values, instrument] = [column, rows.instruments[k]].map((one) => centred(one, place, trials));
    const slope = slopeOf(values, instrument, trials);
    return values.map((value, row) => value - slope * instrument[row]);
  });
  return {
    outcome: indexes.map((index, row) => index + ((share[row] - logistic(index)) / varianceAt(index) || 0)),
    weights: indexes.map((index, row) => trials[row] * varianceAt(index - onPrice * price[row] - onWait * wait[row])),
  };
}

/**
 * A price or a wait that was filled in from other quarter hours hardly follows its instrument, though the true one did,
 * which would inflate the coefficients. So those rows are given the slope that the others show.
 */
function withFirstStagesRestored(rows: CountRows, weights: Float64Array): CountRows {
  const { instruments, isFilledIn, place } = rows;
  if (!isFilledIn.includes(1)) return rows;
  const endogenous = rows.endogenous.map((values, k) => {
    const [ofSeen, ofFilled] = [0, 1].map((flag) => {
      const own = weights.map((weight, row) => (isFilledIn[row] === flag ? weight : 0));
      return slopeOf(values, centred(instruments[k], place, own), own);
    });
    return values.map((value, row) => value + isFilledIn[row] * (ofSeen - ofFilled) * instruments[k][row]);
  });
  return { ...rows, endogenous };
}

/**
 * With `scales` it is the linear model, whose rows are multiplied by them. Without, it is the logit: each of Newton's steps
 * costs the cube of the dummies, so that leaves the effects by block to the linear model.
 */
function modelOf(
  { pairs, spread }: LogOdds,
  rows: CountRows,
  terms: Terms,
  outcome: Float64Array,
  scales?: Float64Array,
): SparseModel {
  const design = new Design(pairs, terms);
  const bounds = [...design.starts, design.levels, design.levels + pairs.markets.definition.services.length];
  const effects = [...rows.levels.keys()].filter((effect) => scales || !BY_BLOCK.includes(effect));
  const { levels, starts } = dummyColumns(effects.map((effect) => bounds[effect + 1] - bounds[effect]));
  const [byKind, count] = [termsByKind(terms), terms.endings.length];
  // Among few zones, an area and block may have only two or three zone-days.
  const clusters = count > 1 && spread.zones < ENOUGH_CLUSTERS ? rows.zoneHour : rows.cluster;
  const parts = [...rows.instruments, ...rows.endogenous];
  const unit = new Unit(1, design.unit.columns.length + 1);
  unit.rows = 1;
  const { columns, values } = unit;
  const scan = (visit: (unit: Unit) => void): void => {
    for (let row = 0; row < outcome.length; row++) {
      const own = byKind[rows.kind[row]];
      const scale = scales ? scales[row] : 1;
      let width = 0;
      for (; width < effects.length; width++) {
        columns[width] = starts[width] + rows.levels[effects[width]][row];
        values[width] = scale;
      }
      for (let j = 0; j < REGRESSORS.length; j++, width++) {
        columns[width] = levels + j;
        values[width] = scale * rows.regressors[j][row];
      }
      for (let part = 0; part < parts.length; part++)
        for (let k = 0; k < own.length; k++, width++) {
          columns[width] = levels + REGRESSORS.length + part * count + own[k];
          values[width] = scale * parts[part][row];
        }
      columns[width] = levels + REGRESSORS.length + parts.length * count;
      values[width] = scale * outcome[row];
      unit.width = width + 1;
      unit.trials[0] = rows.trials[row];
      unit.cell = clusters[row];
      visit(unit);
    }
  };
  return { ...design.modelOf(scan, spread), levels };
}
