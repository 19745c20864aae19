import { accessSync, chmodSync, constants, readFileSync, realpathSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { decodeText } from '../../shared/decode.ts';
import { InputError } from '../../shared/errors.ts';
import { causeOf, replaceFile } from '../../shared/files.ts';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'windows-1252'];

export interface TextFile {
  text: string;
  /** Replaces the file in one step. Its encoding, its mode and any link to it stay. */
  save: (text: string) => void;
}

export function openTextFile(path: string): TextFile {
  const { realPath, bytes } = readWritable(path);
  const text = decodeText(bytes, path);
  const encoders = ENCODINGS.flatMap((encoding) =>
    ['', '\ufeff'].map((mark) => (content: string) => iconv.encode(mark + content, encoding)),
  );
  const encode = encoders.find((encoder) => encoder(text).equals(bytes));

  const save = (changed: string): void => {
    const encoded = encode?.(changed);
    const isFaithful = encoded && decodeText(encoded, path) === changed;
    if (!readFileSync(realPath).equals(bytes)) {
      throw new InputError(`${path} was changed meanwhile, and is left so. Repeat the command.`);
    }
    const mode = statSync(realPath).mode & 0o777;
    // UTF-8 is for a file of mixed encodings, and for a value that its code page lacks.
    replaceFile(realPath, isFaithful ? encoded : changed, { mode });
    chmodSync(realPath, mode);
  };
  return { text, save };
}

function readWritable(path: string): { realPath: string; bytes: Buffer } {
  try {
    accessSync(path, constants.W_OK);
    return { realPath: realpathSync(path), bytes: readFileSync(path) };
  } catch (error) {
    throw new InputError(`Cannot change ${path}: ${causeOf(error)}.`);
  }
}
