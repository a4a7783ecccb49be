/** For a series of months: an effect for each calendar month, and if wanted a trend, in years, and an effect for each year. */
export function calendarTerms(
  months: number[],
  { hasTrends, hasYears }: Record<'hasTrends' | 'hasYears', boolean>,
): Record<string, Float64Array> {
  const dummies = (name: string, levelOf: (month: number) => number): Record<string, Float64Array> =>
    Object.fromEntries(
      [...new Set(months.map(levelOf))].map((level) => [
        `${name} ${level}`,
        Float64Array.from(months, (month) => Number(levelOf(month) === level)),
      ]),
    );
  return {
    ...dummies('month', (month) => month % 12),
    ...(hasTrends && { trend: Float64Array.from(months, (month) => (month - months[0]) / 12) }),
    ...(hasYears && dummies('year', (month) => Math.floor(month / 12))),
  };
}
