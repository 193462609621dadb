/** The page names a file by its path from the served folder, with /, or a shipped one as "example:ship.json". */

export const EXAMPLE_PREFIX = 'example:';

export const isExample = (path: string): boolean => path.startsWith(EXAMPLE_PREFIX);

export const fileNameOf = (path: string): string => path.replace(/^(.*\/|example:)/, '');
