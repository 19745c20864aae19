import picomatch from 'picomatch';

// As in a shell's `case`: * also matches a slash, and round brackets are plain text.
const OPTIONS = { bash: true, dot: true, posix: true, nonegate: true, noextglob: true };

/**
 * Whether shell patterns name a job. One that names a folder names every job in it, and one that
 * starts with `!` leaves jobs out. No pattern at all names every job.
 */
export function matcherOf(patterns: string[]): (job: string) => boolean {
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!')).map(folderMatcher);
  const unwanted = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => folderMatcher(pattern.slice(1)));
  return (job) =>
    (wanted.length === 0 || wanted.some((matches) => matches(job))) &&
    !unwanted.some((matches) => matches(job));
}

/** `a`, `a/b` and `a/b/c`, for `a/b/c`. */
export function foldersTo(name: string): string[] {
  return [...name.matchAll(/[^/]+/g)].map((part) => name.slice(0, part.index + part[0].length));
}

function folderMatcher(given: string): (job: string) => boolean {
  const pattern = given.replace(/^\.?\/|\/$/g, '');
  if (pattern === '') return () => false;
  const isPlain = !/[*?[{\\]/.test(pattern);
  const matches = picomatch(pattern.replace(/(?<!\\)[()|"]/g, '\\$&'), OPTIONS);
  return (job) =>
    `${job}/`.startsWith(`${pattern}/`) ||
    (!isPlain && foldersTo(job).some((folder) => matches(folder)));
}
