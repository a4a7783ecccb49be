export const NAME_RULE = 'A name has 1 to 200 characters, no control characters, and no space at either end.';

/** Of a dataset, a study, a scenario or a file. */
export function isName(text: string): boolean {
  return /^\P{Cc}{1,200}$/u.test(text) && text === text.trim() && text.isWellFormed() && !/^\.\.?$/.test(text);
}
