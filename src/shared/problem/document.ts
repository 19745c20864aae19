import { readFileSync, statSync } from 'node:fs';
import {
  CST,
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { decodeText } from '../decode.ts';
import { InputError, messageOf } from '../errors.ts';
import { causeOf } from '../files.ts';
import { formatCount } from '../text.ts';
import { type Locate, type Path, quoted } from './fault.ts';
import { LIMITS } from './limits.ts';

/** A YAML or JSON file's content, and the line of each value in it. */
export interface Source {
  value: unknown;
  locate: Locate;
}

const SYNTAX_ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'this line is indented with a tab. Indent with spaces.',
  MULTIPLE_DOCS: 'a second document starts here. Keep one in each file.',
  BLOCK_AS_IMPLICIT_KEY:
    'check the indentation of this line and the next, and quote text that holds ": ".',
  MULTILINE_IMPLICIT_KEY: 'a key needs a colon and a space after it.',
};

export function readSource(path: string): Source {
  return parseSource(decodeText(readBytes(path), path), path);
}

export function parseSource(text: string, fileName: string): Source {
  refuseLarge(Buffer.byteLength(text), fileName);
  // Old Macs end lines with CR, and text pasted from a page is indented with no-break spaces.
  const plain = text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  refuseDeepBrackets(plain, fileName);

  const lineCounter = new LineCounter();
  const at = (offset: number): string =>
    `${fileName}:${Math.max(1, lineCounter.linePos(offset).line)}`;
  // The library's own check for duplicate keys takes quadratic time, and does not name the key.
  const options = { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(plain, { ...options, logLevel: 'error' });
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const cause = SYNTAX_ADVICE[error.code] ?? `${error.message}.`;
    throw new InputError(`${at(error.pos[0])}: this is not valid YAML or JSON: ${cause}`);
  }
  checkNodes(document, at);
  return { value: valueOf(document, fileName), locate: (path) => at(offsetOf(document, path)) };
}

function readBytes(path: string): Uint8Array {
  try {
    refuseLarge(statSync(path).size, path);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

function refuseLarge(bytes: number, fileName: string): void {
  if (bytes <= LIMITS.fileBytes) return;
  const limit = formatCount(LIMITS.fileBytes);
  throw new InputError(`${fileName} has ${formatCount(bytes)} bytes, and the limit is ${limit}.`);
}

// Checked ahead of the parser, which needs a kilobyte for each open bracket.
function refuseDeepBrackets(text: string, fileName: string): void {
  let brackets = 0;
  let dashes = 0;
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === 'flow-map-start' || type === 'flow-seq-start') brackets += 1;
    else if (type === 'flow-map-end' || type === 'flow-seq-end') brackets -= 1;
    else if (type === 'seq-item-ind' || type === 'explicit-key-ind') dashes += 1;
    else if (type === 'newline') dashes = 0;
    if (brackets + dashes > LIMITS.nesting) throw tooDeep(fileName);
  }
}

function checkNodes(document: Document, at: (offset: number) => string): void {
  let aliases = 0;
  visit(document, {
    Alias: (_, alias) => {
      if (++aliases <= LIMITS.aliases) return;
      const limit = formatCount(LIMITS.aliases);
      throw new InputError(`${at(startOf(alias))}: the file has more than ${limit} aliases.`);
    },
    Map: (_, map) => {
      const firstSeen = new Map<string, number>();
      for (const { key } of map.items) {
        const name = String(key);
        const where = at(startOf(key));
        const first = firstSeen.get(name);
        if (first !== undefined) {
          throw new InputError(
            `${where}: duplicate key ${quoted(name)}, first given at ${at(first)}. Keep one of them.`,
          );
        }
        if (name === '__proto__') throw new InputError(`${where}: "${name}" cannot be a key.`);
        firstSeen.set(name, startOf(key));
      }
    },
  });
}

function valueOf(document: Document, fileName: string): unknown {
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw new InputError(`${fileName}: ${messageOf(error)}.`);
  }
  return expanded(value, fileName);
}

/** A copy in which no two places share a value. It stops at aliases that loop or multiply. */
function expanded(root: unknown, fileName: string): unknown {
  let count = 0;
  const copy = (value: unknown, depth: number): unknown => {
    if (depth > LIMITS.nesting) throw tooDeep(fileName);
    if (++count > LIMITS.values) {
      const limit = formatCount(LIMITS.values);
      throw new InputError(`${fileName} holds more than ${limit} values, counting its aliases.`);
    }
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, copy(item, depth + 1)]),
    );
  };
  return copy(root, 0);
}

function tooDeep(fileName: string): InputError {
  return new InputError(`${fileName} is nested more than ${LIMITS.nesting} levels deep.`);
}

/** Where the value at `path` starts, or the nearest of its parents that the file has. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = startOf(node);
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    if (!isCollection(node)) break;
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    if (pair ?? node) offset = startOf(pair?.key ?? node);
  }
  return offset;
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
