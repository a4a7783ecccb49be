import { assertInput, count, InputError, note, type Notice } from '@modeshare/diagnostics';
import type { LinearModel } from '../linear/system.js';
import type { Panel } from '../panel/panel.js';
import { labelOrder, type Factor } from '../sample/factor.js';
import { selectSample, type Columns } from '../sample/sample.js';
import { MAX_COLUMNS, termKey, type Category, type Formula, type Quantity, type Term } from './formula.js';
import { combinedFactor, dummy, evaluate, factorIn, isText, levelCode, type Frame } from './frame.js';

/** 4 GB of dummies and products. */
const MAX_CELLS = 5e8;

export type ModelColumns = Required<
  Pick<LinearModel, 'outcome' | 'regressors' | 'endogenous' | 'instruments' | 'effects' | 'intercept'>
> & {
  offset?: Float64Array;
  /** The columns that have dummies. */
  categories: Factor[];
  notices: Notice[];
};

interface Column {
  name: string;
  /** Made late, so that a term with too many columns is refused before it fills the memory. */
  make(): Float64Array;
}

/** A formula's columns, with a dummy for each level that occurs in the complete rows. */
export function modelColumns(
  frame: Frame,
  formula: Formula,
  { factors, weights, panel }: { factors: readonly Factor[]; weights?: Float64Array; panel?: Panel },
): ModelColumns {
  const [regressors, endogenous, instruments] = [formula.regressors, formula.endogenous, formula.instruments].map(
    (terms) => terms.map((term) => term.map((part) => categoryIfText(frame, part))),
  );
  const parts = [...regressors, ...endogenous, ...instruments].flat();
  const valuesOf = (quantities: Quantity[]): Columns =>
    Object.fromEntries(
      Array.from(new Map(quantities.map((part) => [part.name, part.expression])), ([name, expression]) => [
        name,
        evaluate(frame, expression, panel),
      ]),
    );
  const quantities = valuesOf(parts.filter((part) => part.kind === 'quantity'));
  const outcome = evaluate(frame, formula.outcome.expression, panel);
  const offsets = formula.offsets.map(({ expression }) => evaluate(frame, expression, panel));
  const offset = offsets.at(0)?.map((_, row) => offsets.reduce((total, values) => total + values[row], 0));
  const effects = formula.effects.map(({ columns, trends }) => ({
    ...combinedFactor(frame, columns),
    trends: valuesOf(trends),
  }));
  const categories = parts.filter((part) => part.kind === 'category').map(({ name }) => factorIn(frame, name));
  const complete =
    categories.length > 0
      ? selectSample({
          outcome,
          columns: [quantities, offset ? { 'the offset': offset } : {}],
          factors: [...categories, ...effects, ...factors],
          weights,
        }).rows
      : new Int32Array(0);

  const notices: Notice[] = [];
  const dummies = ({ name, references }: Category, needsBase: boolean): Column[] => {
    const factor = factorIn(frame, name);
    const codes = sortedLevels(factor, complete);
    const bases = references?.map((label) => levelCode(factor, label)) ?? codes.slice(0, needsBase ? 1 : 0);
    if (bases.length > 0) {
      const named = bases.map((code) => `"${factor.labels[code]}"`);
      assertInput(
        codes.length === 0 || bases.some((code) => codes.includes(code)),
        `No complete row has ${name} at ${named.join(' or ')}. Choose another reference level.`,
      );
      assertInput(codes.length !== 1, `${name} has one level in the complete rows. Leave it out.`);
      notices.push(note('category', `${name} is a category, whose levels are compared with ${named.join(' and ')}.`));
    }
    return codes
      .filter((code) => !bases.includes(code))
      .map((code) => ({ name: `${name}::${factor.labels[code]}`, make: () => dummy(factor, code) }));
  };

  // As in R, a category loses a level where the model already holds the term without it.
  const present = new Set(formula.intercept || effects.length > 0 ? [termKey([])] : []);
  let made = 0;
  const expand = (terms: Term[], present: Set<string>): Columns => {
    const columns = terms.flatMap((term) => {
      const choices = term.map((part): Column[] => {
        if (part.kind === 'quantity') return [{ name: part.name, make: () => quantities[part.name] }];
        return dummies(part, present.has(termKey(term.filter((other) => other !== part))));
      });
      present.add(termKey(term));
      if (term.length === 1 && term[0].kind === 'category') present.add(termKey([]));
      made += choices.reduce((product, { length }) => product * length, 1);
      checkSize(term, made, frame.rows);
      return choices.reduce(interact);
    });
    return Object.fromEntries(columns.map(({ name, make }) => [name, make()]));
  };

  return {
    outcome,
    offset,
    categories,
    effects,
    intercept: formula.intercept,
    regressors: expand(regressors, present),
    endogenous: expand(endogenous, new Set(present)),
    instruments: expand(instruments, new Set(present)),
    notices,
  };
}

function categoryIfText(frame: Frame, part: Term[number]): Term[number] {
  if (part.kind === 'category' || part.expression.kind !== 'column') return part;
  return isText(frame, part.expression.name) ? { kind: 'category', name: part.expression.name } : part;
}

function sortedLevels({ ids, labels }: Required<Factor>, rows: Int32Array): number[] {
  const used = new Uint8Array(labels.length);
  for (const row of rows) used[ids[row]] = 1;
  return labelOrder(
    [...used.keys()].filter((code) => used[code]),
    labels,
  );
}

function interact(left: Column[], right: Column[]): Column[] {
  return left.flatMap((a) =>
    right.map((b) => ({
      name: `${a.name}:${b.name}`,
      make() {
        const other = b.make();
        return a.make().map((value, i) => value * other[i]);
      },
    })),
  );
}

function checkSize(term: Term, columns: number, rows: number): void {
  if (columns <= MAX_COLUMNS && columns * rows <= MAX_CELLS) return;
  const most = Math.min(MAX_COLUMNS, Math.floor(MAX_CELLS / rows));
  throw new InputError(
    `With ${term.map(({ name }) => name).join(':')} the model has ${count(columns)} columns, and the limit for this ` +
      `table is ${count(most)}. Absorb a category with many levels as an effect, after a bar: y ~ x | category.`,
  );
}
