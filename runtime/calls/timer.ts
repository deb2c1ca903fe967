/** setTimeout fires at once if it is given more than this, which is about 25 days. */
export const LONGEST_TIMER = 2 ** 31 - 1;
