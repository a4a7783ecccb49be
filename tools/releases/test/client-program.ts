// This is compiled and never run. It does with today's package all that the types of a release allowed.
import type * as Released from 'released';
import * as today from 'today';

type Kind = Released.Study['study'];

/** Every key at every depth. One type can stand for another and yet lack its optional keys. */
type Paths<T> = T extends readonly (infer Item)[]
  ? `[]${Paths<Item>}`
  : T extends object
    ? | {
          [Key in keyof T & string]-?: string extends Key ? `[key]${Paths<T[Key]>}` : `.${Key}${Paths<T[Key]>}`;
        }[keyof T & string]
      | ''
    : '';
type Gone<Before, Now> = Exclude<Paths<Before>, Paths<Now>>;

type Summaries = { [One in Kind]: today.Results<One> };
type ReleasedSummaries = { [One in Kind]: Released.Results<One> };
type GoneFromStudies = { [One in Kind]: Gone<Released.Study & { study: One }, today.Study & { study: One }> }[Kind];
type GoneFromSummaries = { [One in Kind]: Gone<ReleasedSummaries[One]['summary'], Summaries[One]['summary']> }[Kind];

declare const gone: GoneFromStudies | GoneFromSummaries | Exclude<keyof Released.Connection, keyof today.Connection>;
// The compiler's message lists the keys.
gone satisfies never;

declare const connection: Released.Connection;
declare const study: Released.Study;
declare const results: Summaries;
connection satisfies today.Connection;
study satisfies today.Study;
results satisfies ReleasedSummaries;

const ran = await today.runStudy(connection, study);
ran satisfies today.Results;
const fitted = await today.runStudy(connection, { study: 'regress', inputs: { file: 'rides' }, formula: 'y ~ x' });
fitted satisfies Released.Results<'regress'>;
(await today.runStudy<'fuel'>(connection, {
  study: 'fuel',
  inputs: { prices: 'a' },
})) satisfies Released.Results<'fuel'>;

const { summary, files } = await today.readResults(connection, 'town');
if (summary.study === 'plan') summary satisfies Released.Results<'plan'>['summary'];
files satisfies Released.Results['files'];

today.ModeshareError satisfies typeof Released.ModeshareError;
