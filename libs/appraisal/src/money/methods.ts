import type { AppraisalMethod } from '@modeshare/figures';
import { namesIn, type Line } from './formula.js';
import { FROM_MODEL } from './from-model.js';
import type { Method, Stream } from './stream.js';
import { TOOLKIT } from './toolkit.js';
import { YEAR_LINES } from './years.js';

/** A method's lines under their headings, in the order to work them out in. */
export interface Calculation extends Method {
  blocks: { heading: string; lines: Line[] }[];
  lines: Line[];
}

/** The name of a stream's own amount. Its plain name is that of its present value. */
export const amountOf = ({ name }: Line): string => `${name}Amount`;

function calculationOf(method: Method): Calculation {
  const { workings, benefits, costs } = method;
  const streams = [...benefits, ...costs];
  const total = (some: Stream[]): string => some.map(({ name }) => name).join(' + ');
  const blocks = [
    { heading: 'Workings', lines: workings },
    {
      heading: 'In the first year of use, before discounting; and the capital in all',
      lines: streams.map((stream) => ({ ...stream, name: amountOf(stream) })),
    },
    {
      heading: 'Present values',
      lines: streams.map((stream) => ({ ...stream, formula: `${amountOf(stream)} * ${stream.weight}` })),
    },
    {
      heading: 'Result',
      lines: [
        { name: 'presentBenefits', meaning: 'Present value of benefits', formula: total(benefits) },
        { name: 'presentCosts', meaning: 'Present value of costs', formula: total(costs) },
        { name: 'netPresentValue', meaning: 'Net present value', formula: 'presentBenefits - presentCosts' },
        {
          name: 'bcr',
          meaning: 'Benefit-cost ratio',
          formula: '(0 < presentCosts) * presentBenefits / MAX(presentCosts, 1E-9)',
        },
      ],
    },
  ];
  return { ...method, blocks, lines: blocks.flatMap(({ lines }) => lines) };
}

export const CALCULATIONS: Record<AppraisalMethod, Calculation> = {
  model: calculationOf(FROM_MODEL),
  toolkit: calculationOf(TOOLKIT),
};

/** Of values and of impacts. Trips to school are reported under either method. */
export function namesUsedBy(method: AppraisalMethod): Set<string> {
  return namesIn([...YEAR_LINES, ...CALCULATIONS[method].lines]).add('pupilsPerCommuter');
}
