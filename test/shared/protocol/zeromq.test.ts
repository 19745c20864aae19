import { afterEach, expect, test, vi } from 'vitest';
import { startPool } from '../../../src/coordinator/dispatch/pool.ts';

afterEach(() => vi.doUnmock('zeromq'));

test('a binary without CURVE is refused, never used in plain text', async () => {
  vi.doMock('zeromq', () => ({ capability: { curve: false } }));
  await expect(startPool()).rejects.toThrow(/lacks CURVE.*--workers 0/);
});

test('a binary that does not load is explained', async () => {
  vi.doMock('zeromq', () => {
    throw new Error('GLIBC_2.38 not found');
  });
  await expect(startPool()).rejects.toThrow(/does not load.*--workers 0/s);
});
