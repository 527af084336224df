/** These hold for writing as for reading, so that nothing is saved that could not be opened again. */
export const MOST_PROJECT_BYTES = 2 ** 30;
export const MOST_VALUE_BYTES = 2 ** 27;
/** Of one JSON value, in which a list or an object costs about as much memory as 8 numbers. */
export const MOST_JSON_ITEMS = 30_000_000;
