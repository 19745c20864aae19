import { isUtf8 } from 'node:buffer';
import { InputError } from './errors.ts';

/**
 * Text from a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is
 * read as Windows-1252, which can only be a guess: `onGuess` gets the first line that rests on it.
 */
export function decodeText(
  bytes: Uint8Array,
  fileName: string,
  onGuess?: (line: string) => void,
): string {
  const encoding = unicodeEncodingOf(bytes);
  const text = decodeUnicode(bytes, encoding);
  if (text === undefined ? bytes.includes(0) : text.includes('\0')) {
    throw new InputError(
      `${fileName} holds NUL bytes, so it is not a text file or it is damaged. Save it again as UTF-8 text.`,
    );
  }
  if (text !== undefined) return text.replace(/^\ufeff+/, '');
  const guessed = decodeMixed(bytes);
  onGuess?.(guessed.firstGuess);
  return guessed.text;
}

/** Text from a file in an encoding that the user named. */
export async function decodeAs(bytes: Uint8Array, encoding: string): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return iconv.decode(asBuffer(bytes), encoding);
  throw new InputError(
    `Unknown encoding "${String(encoding)}". Try a name such as utf-8, windows-1251, cp850, macintosh, shift_jis or gbk.`,
  );
}

type Unicode = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

// Without a mark, the zero bytes of ASCII characters tell the width and the byte order.
function unicodeEncodingOf(bytes: Uint8Array): Unicode {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return 'utf-32be';
  if (c === 0 && d === 0) return 'utf-32le';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > start.length / 8) return 'utf-16le';
  return zeros(0) > start.length / 8 ? 'utf-16be' : 'utf-8';
}

function decodeUnicode(bytes: Uint8Array, encoding: Unicode): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const utf8 = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    length += utf8.write(String.fromCodePoint(view.getUint32(at, isLittleEndian)), length);
  }
  return utf8.toString('utf8', 0, length);
}

// Line by line, since rows are often pasted into a UTF-8 file from one in a code page.
function decodeMixed(bytes: Uint8Array): { text: string; firstGuess: string } {
  const western = new TextDecoder('windows-1252');
  let firstGuess: string | undefined;
  const text = asBuffer(bytes)
    .toString('latin1')
    .replace(/[^\r\n]+/g, (line) => {
      if (!/[\x80-\xff]/.test(line)) return line;
      const lineBytes = Buffer.from(line, 'latin1');
      if (isUtf8(lineBytes)) return lineBytes.toString();
      // Unless it streams, Node 20 reads this encoding as Latin-1.
      const guess = western.decode(lineBytes, { stream: true });
      firstGuess ??= guess;
      return guess;
    });
  return { text: text.replace(/^\ufeff+/, ''), firstGuess: firstGuess ?? '' };
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
