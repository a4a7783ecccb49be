import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IndexSet, IndexSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { mean, normal, seededRandom, standardDeviation } from '@modeshare/numerics';
import { panelsOf, settingsOf, standardIndex } from '@modeshare/price-index';
import { readSales } from '@modeshare/price-inputs';
import { RIDE_MARKET_SIZES, WORLDS } from '@modeshare/synthetic';
import { errorsOf, shareCovered, simulated, thinRoutes } from '../validation/price-worlds.js';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';
import { Samples } from './samples.js';

const PERIODS = 25;
/** The data sets on which the simulated likelihood, which is slow, is compared. */
const PAPER_SETS = 8;

const SCRIPT = `
library(IndexNumR)
data <- read.csv("prices.csv")
time <- system.time(index <- GEKSIndex(data, "price", "quantity", "period", indexMethod = "fisher", prodID = "product", window = ${PERIODS}))
cat(sprintf('{"seconds":%f,"index":[%s]}', time[[3]], paste(sprintf("%.17g", index), collapse = ",")))
`;

/** Generated sales, of products that each miss a fifth of the periods. */
function scannerFile(rows: number): string {
  const random = seededRandom(1);
  const lines = ['period,product,price,quantity'];
  for (let product = 1; lines.length <= rows; product++) {
    const usual = Math.exp(normal(random));
    for (let period = 1; period <= PERIODS && lines.length <= rows; period++) {
      const relative = Math.exp(0.002 * period + 0.1 * normal(random));
      if (random() < 0.8)
        lines.push(
          `${period},${product},${(usual * relative).toFixed(4)},${Math.ceil((100 * random()) / relative ** 2)}`,
        );
    }
  }
  return `${lines.join('\n')}\n`;
}

export async function* priceIndex({ indexnumr, tenfold }: Options): AsyncIterable<Row> {
  for (const method of ['learning', 'paper']) {
    const { wallSeconds, peakGb } = inScratchFolder((folder) => {
      modeshare(folder, ['demo', 'index', '--size', 'paper', '--seed', '2']);
      return modeshare(folder, ['index', 'out/inputs/fares.csv', ...(method === 'paper' ? ['--method', 'paper'] : [])]);
    });
    yield {
      work: `Seven blocks of 85 weeks, five indexes, by the ${method === 'paper' ? 'simulated likelihood' : 'filter'}`,
      measured: `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB`,
      target: '60 s',
      met: wallSeconds <= 60,
    };
  }

  for (const rows of tenfold ? [1e6, 1e7] : [1e6]) {
    const text = scannerFile(rows);
    const sales = (await readSales([{ name: 'prices.csv', bytes: Buffer.from(text) }], {})).value;
    const start = performance.now();
    const index = standardIndex('geks', panelsOf(sales)[0], settingsOf({}));
    const seconds = (performance.now() - start) / 1000;
    yield* inScratchFolder((folder): Row[] => {
      writeFileSync(join(folder, 'prices.csv'), text);
      const whole = modeshare<IndexSummary>(folder, ['index', 'prices.csv', '--method', 'geks']);
      const work = `GEKS on ${count(rows)} rows`;
      const own = {
        work,
        measured: `${seconds.toFixed(2)} s; the whole command, with bands, ${whole.wallSeconds.toFixed(1)} s and ${whole.peakGb.toFixed(1)} GB`,
      };
      if (!indexnumr || rows > 1e6) return [own];
      writeFileSync(join(folder, 'geks.R'), SCRIPT);
      const env = { ...process.env, R_LIBS: indexnumr };
      const peer: { seconds: number; index: number[] } = JSON.parse(
        execFileSync('Rscript', ['geks.R'], { cwd: folder, env, encoding: 'utf8' }),
      );
      const apart = Math.max(...index.map((value, t) => Math.abs(value / peer.index[t] - 1)));
      const measured = `${peer.seconds.toFixed(1)} s: ${(peer.seconds / seconds).toFixed(0)}×; apart by ${apart.toExponential(0)}`;
      return [own, { work: `${work}, by IndexNumR`, measured, target: '10×', met: peer.seconds >= 10 * seconds }];
    });
  }
}

/** The five indexes against the true one in each world and on thin routes, and the two likelihoods against each other. */
export async function* indexWorlds({ dataSets }: Options): AsyncIterable<Row> {
  const seeds = Array.from({ length: dataSets }, (_, k) => k + 1);
  for (const world of WORLDS) {
    const runs = [];
    for (const seed of seeds) runs.push(await simulated(RIDE_MARKET_SIZES.paper, seed, world));
    yield* rowsOf(world, runs);
  }
  for (const [name, change] of Object.entries({ 'a flat fee': { fee: 2.5 }, 'a rise of a fifth': { factor: 1.2 } })) {
    const runs = [];
    for (const seed of seeds) runs.push(await thinRoutes(seed, change));
    const label = `thin routes, ${name}`;
    yield* indexRows(
      label,
      runs.map(({ figures, truth }) => ({ block: figures, truth })),
    );
    yield {
      work: `${label}: warned of`,
      measured: percent(mean(runs.map(({ warnings }) => Number(warnings.includes('few-matched'))))),
    };
  }
  for (const likelihood of ['filter', 'paper'] as const) {
    const runs = [];
    for (const seed of seeds.slice(0, PAPER_SETS))
      runs.push(await simulated({ ...RIDE_MARKET_SIZES.paper, blocks: 1 }, seed, 'learning', likelihood));
    yield* rowsOf(`first block, ${likelihood}`, runs).filter(({ work }) => !/unit-value|hedonic|fe-/.test(work));
  }
}

function rowsOf(label: string, runs: Awaited<ReturnType<typeof simulated>>[]): Row[] {
  const blocks = runs.flatMap(({ truth, figures }) =>
    figures.blocks.map((block, b) => ({ block, truth: truth.blocks[b], coefficients: truth.coefficients })),
  );
  const learned = blocks.filter(({ block }) => block.learning?.evidence.isLearning);
  const samples = new Samples();
  for (const { block, coefficients } of learned)
    for (const [name, value] of Object.entries(coefficients))
      if (Number.isFinite(block.learning?.coefficients[name]?.stdError))
        samples.add(`${label}: ${name}`, value, block.learning?.coefficients[name]);
  const converged = learned.filter(({ block }) => block.learning?.converged).length;
  const seconds = (mean(runs.map((run) => run.seconds)) * runs.length) / blocks.length;
  return [
    {
      work: `${label}: learning found`,
      measured: `in ${learned.length} of ${blocks.length} blocks, converged in ${converged}; ${seconds.toFixed(1)} s each`,
    },
    ...indexRows(
      label,
      blocks.map(({ block, truth }) => ({ block, truth: truth.index })),
    ),
    ...samples.rows(),
  ];
}

function indexRows(label: string, blocks: { block: IndexSet; truth: number[] }[]): Row[] {
  const ofMethods = [...new Set(blocks.flatMap(({ block }) => Object.keys(block.indexes)))].map((method) => {
    const errors = blocks
      .filter(({ block }) => block.indexes[method])
      .map(({ block, truth }) => errorsOf(block, method, truth));
    const lasts = errors.map(({ last }) => last);
    return {
      work: `${label}: ${method}`,
      measured: `error ${mean(errors.map(({ rms }) => rms)).toFixed(2)} log points; last period ${mean(lasts).toFixed(2)} ± ${standardDeviation(lasts).toFixed(2)}; covered ${percent(mean(errors.map(({ covered }) => covered)))}`,
    };
  });
  const widths = blocks.map(
    ({ block: { range } }) => 100 * Math.log(Number(range?.upper.at(-1)) / Number(range?.lower.at(-1))),
  );
  const covered = percent(mean(blocks.map(({ block, truth }) => shareCovered(block.range, truth))));
  return [
    ...ofMethods,
    { work: `${label}: the range`, measured: `${mean(widths).toFixed(1)} log points wide at last; covered ${covered}` },
  ];
}
