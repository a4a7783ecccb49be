export { readBatches, type Batch } from './batches.js';
export { categoriesTellingApart, checkAddable, unusedInAll } from './categories.js';
export { readColumns, readMatched, selectRows, type Columns } from './columns.js';
export { dateReadings, DAY_MS, MINUTE_MS, serialSpelt } from './dates.js';
export { delimitedTable } from './delimited.js';
export { filled, HEAD_ROWS, isNumber, type HeaderScore } from './header.js';
export {
  checkPeak,
  instants,
  isInPeak,
  isWeekend,
  localTimes,
  minuteOfDay,
  onLocalClock,
  peakLabel,
  splitClock,
  type Peak,
} from './local-time.js';
export { NumberList } from './number-list.js';
export { isMissing, numberReadings } from './numbers.js';
export { hashOf, repeatedRows } from './overlap.js';
export { parquetTable } from './parquet.js';
export { statedUnit } from './part-roles.js';
export { lastAtOrBefore } from './positions.js';
export { profileTable } from './profile.js';
export { columnsTellingApart, keysOfRows, unusedColumns, type UnusedColumn } from './repeats.js';
export { numberRole, textRole, without, withTimeColumn } from './role-lists.js';
export {
  chosenHeader,
  headerKey,
  inEveryPart,
  matchRoles,
  matchWhereFound,
  rolesPresent,
  type Role,
  type Roles,
} from './roles.js';
export { inOneSpelling } from './spellings.js';
export { partsOf, stackedTable } from './stack.js';
export { stataTable } from './stata.js';
export { isMargin, isSum } from './subtotals.js';
export { ByPeriod, soundsLikeTotal, sumsOfOthers, type NamedValues } from './sums.js';
export { cellText, labelOf, recordTable, type Cell, type RowVisitor, type Table } from './table.js';
export { clockOnly, onDay } from './time-of-day.js';
export { givenZone, TimeZone } from './time-zone.js';
export { trimmedTable } from './trimmed-table.js';
export { Labels } from './typed-rows.js';
export { rowsWhere } from './where.js';
export { asWhole } from './whole-number.js';
export { workbookTable } from './workbook.js';
export { writeCsv } from './write-csv.js';
export {
  dayText,
  inYear,
  isDate,
  isFinancialYear,
  isPartOfYear,
  monthAt,
  monthSpelt,
  spanNamed,
  spansIn,
  spansOf,
  type Span,
} from './written-dates.js';
export {
  acrossMidnight,
  timeInName,
  TimeReader,
  type PendingTimes,
  type TimeColumn,
  type Times,
} from './written-times.js';
export { writeWorkbook } from './write-workbook.js';
