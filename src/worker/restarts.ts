const WINDOW_MS = 60_000;
const MAX_CRASHES = 20;
const STEP_MS = 50;

/**
 * The function takes the time of a crash, and gives the pause before the restart. It grows with
 * each recent crash. At the limit the worker rests for a minute, and then starts with a clean sheet.
 */
export function restartPolicy(): (now: number) => number {
  let crashes: number[] = [];
  return (now) => {
    crashes = [...crashes.filter((time) => now - time < WINDOW_MS), now];
    return crashes.length < MAX_CRASHES ? crashes.length * STEP_MS : WINDOW_MS;
  };
}
