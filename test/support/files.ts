import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');

/** Reference data that is not part of the repository. Tests that read it skip without it. */
export const DATA_DIR = process.env.HSMIX_DATA_DIR ?? resolve(ROOT, '../shared/data');
export const HAS_DATA = existsSync(join(DATA_DIR, 'materials-project.csv'));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const readCases = (name) => readJson(ROOT, 'test/fixtures/cases', `${name}.json`);

/** A folder that lasts for the current test. Plain objects are written as JSON. */
export function scratch(files = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'hsmix-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), isRaw ? content : JSON.stringify(content));
  }
  return dir;
}
