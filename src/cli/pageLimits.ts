/** The most lines that a page draws at once. A browser needs several seconds for so many. */
export const MAX_PAGE_LINES = 200_000;

/** The most characters of log text in an HTML file. */
export const MAX_PAGE_SIZE = 100_000_000;
