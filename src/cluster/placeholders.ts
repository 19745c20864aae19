import { InputError } from '../shared/errors.ts';
import { didYouMean } from '../shared/text.ts';

// `${name}` belongs to the shell, and `{{name}}` is the way to write a literal `{name}`.
const PLACEHOLDER = /\{(\{\w+\})\}|(?<!\$)\{([A-Za-z_]\w*)\}/g;

export function placeholdersOf(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, , name]) => name ?? []);
}

export function checkPlaceholders(template: string, known: string[], place = ''): void {
  const unknown = placeholdersOf(template).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const list = known.map((name) => `{${name}}`).join(', ');
  throw new InputError(
    `${place && `${place}: `}Unknown placeholder {${unknown}}.${didYouMean(unknown, known)} The placeholders are ${list}.`,
  );
}

/** Fills in one pass, so that braces inside a value stay as they are. */
export function fillPlaceholders(template: string, values: Record<string, string>): string {
  return template.replace(PLACEHOLDER, (_, literal, name) => literal ?? values[name]);
}
