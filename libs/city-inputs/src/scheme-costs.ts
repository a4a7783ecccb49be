import { count, plural } from '@modeshare/diagnostics';
import { quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { sum } from '@modeshare/numerics';
import { readColumns, rolesPresent, type Roles } from '@modeshare/tables';
import { LINE_ROLES } from './lines.js';

/** The sum of a layer's costs that are the user's own, and of those that a plan took from published rates. */
export interface SchemeCosts {
  ownCost: number;
  publishedCost: number;
  /** Of the user's own. Empty where the layer does not say. */
  currency: string;
}

export const SCHEME_COST_ROLES: Roles = {
  'project-cost': { type: 'number or text', aliases: LINE_ROLES['project-cost'].aliases },
  'cost-source': { type: 'text', aliases: [] },
  'cost-currency': { type: 'text', aliases: ['currency'] },
};

/** There are none unless each feature has a cost, and some are the user's own. Published ones are better worked out afresh. */
export function readSchemeCosts(files: InputFile[], options: ReadOptions): Promise<Reading<{ costs?: SchemeCosts }>> {
  return readSource(
    files,
    { ...LINE_ROLES, ...SCHEME_COST_ROLES },
    options,
    async (source, _, findings) => {
      const { table } = rowsOf(source, 'scheme', findings);
      if (!rolesPresent(table.headers, SCHEME_COST_ROLES, options).includes('project-cost')) return {};
      const data = await readColumns(table, SCHEME_COST_ROLES, options, findings);
      const header = quote(data.header('project-cost'));
      const amounts = data.isText('project-cost')
        ? new Float64Array(data.rows).fill(NaN)
        : data.numbers('project-cost');
      const isPublished = data.text('cost-source').map((text) => text === 'published');
      const unpriced = amounts.filter((amount) => !(amount >= 0)).length;
      if (!data.isText('project-cost') && amounts.every((amount, row) => isPublished[row] || Number.isNaN(amount)))
        return {};
      if (unpriced > 0) {
        const remedy = "so all have the published costs. Give each a number, or give the whole scheme's with --cost.";
        findings.warn('scheme-costs', `${header} gives no amount for ${plural(unpriced, table.unit)}, ${remedy}`);
        return {};
      }
      const [publishedCost, ownCost] = [true, false].map((kind) =>
        sum(amounts.filter((__, row) => isPublished[row] === kind)),
      );
      findings.note(
        'scheme-costs',
        `${header} was read as the cost of each ${table.unit}, ${count(sum(amounts))} in all.`,
      );
      return { costs: { ownCost, publishedCost, currency: data.text('cost-currency').find(Boolean) ?? '' } };
    },
    ['line'],
  );
}
