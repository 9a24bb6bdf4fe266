/**
 * A string that holds a number, as a form, a CSV file or a database gives it: `'5'`, `'1,250.00'`,
 * `'0x1f'`. Joining one to a decimal gives digits that look like a sum. Generated code has a copy.
 */
export const NUMERIC_TEXT = /^\s*[+-]?(\.?\d[\d.,]*(e[+-]?\d+)?|0x[\da-f]+)\s*$/i

/** Whether a string that contains `text` can match `NUMERIC_TEXT`. */
export const mayBeInNumericText = (text: string): boolean => /^[\s\d.,+a-fx-]*$/i.test(text)
