import { join } from 'node:path';
import { execa } from 'execa';
import { vi } from 'vitest';
import { ROOT } from './files.ts';

export const CLI = join(ROOT, 'dist/hsmix.js');

/** Runs the built command. A failure is returned, not thrown. */
export const hsmix = (args, options = {}) =>
  execa(process.execPath, [CLI, ...args], { reject: false, stdin: 'ignore', ...options });

/** Polls until `check` neither throws nor returns a falsy value, and returns that value. */
export const until = (check, timeout = 50_000) =>
  vi.waitFor(
    async () => {
      const value = await check();
      if (!value) throw new Error(`Still waiting for ${check}`);
      return value;
    },
    { timeout, interval: 25 },
  );
