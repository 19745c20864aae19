import { setTimeout as sleep } from 'node:timers/promises';

interface PollOptions {
  timeoutMs?: number;
  /** The pauses grow up to this, so that a long wait costs a file server or a scheduler little. */
  longestPauseMs: number;
  signal?: AbortSignal;
}

/** The first value of `look` that is not undefined, or undefined at the deadline. */
export async function poll<T>(
  look: () => T | undefined | Promise<T | undefined>,
  { timeoutMs = Infinity, longestPauseMs, signal }: PollOptions,
): Promise<T | undefined> {
  const deadline = performance.now() + timeoutMs;
  for (let pauseMs = longestPauseMs / 30; ; pauseMs = Math.min(1.25 * pauseMs, longestPauseMs)) {
    signal?.throwIfAborted();
    const value = await look();
    const leftMs = deadline - performance.now();
    if (value !== undefined || leftMs <= 0) return value;
    // An abort cuts the pause short, and is thrown above with its own reason.
    await sleep(Math.min(pauseMs, leftMs), undefined, { signal }).catch(() => {});
  }
}
