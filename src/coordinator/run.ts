import { HsmixError, messageOf, StoppedError } from '../shared/errors.ts';
import type { Watch } from '../shared/events.ts';
import { poolTable } from '../shared/pools/pool-table.ts';
import type { Result } from '../shared/result.ts';
import type { TaskPool } from '../shared/tasks.ts';
import { readCheckpoint, writeCheckpoint } from './folder/checkpoint.ts';
import { claimFolder, finishedResult } from './folder/claim.ts';
import { type FolderLock, lockFolder } from './folder/lock.ts';
import { storeFinished, storeUnfinished } from './folder/store.ts';
import { Journal } from './journal.ts';
import type { Plan } from './plan.ts';
import { evolveDesigns, findingsOf, matchMaterials, type RunState } from './stages.ts';

export interface RunOptions extends Watch {
  /** The run folder. */
  out: string;
  /** Called once the folder is locked, and only if there is work to do. */
  workers: () => Promise<TaskPool>;
  /** Replaces whatever run the folder holds, unless it is this one, unfinished. */
  overwrite?: boolean;
  checkpointSeconds?: number;
}

const CHECKPOINT_SECONDS = 10;
const RECORD_EVERY_MS = 1_000;
/** A large state is saved more rarely, so that saving takes at most this share of the time. */
const CHECKPOINT_SHARE = 0.05;

/** Returns the folder's stored result, or resumes its run, or starts one. */
export async function executeRun(plan: Plan, options: RunOptions): Promise<Result> {
  const { out, overwrite = false } = options;
  const stored = (): Result | undefined =>
    overwrite ? undefined : finishedResult(out, plan.outline, options);
  const result = stored();
  if (result) return result;

  const lock = await lockFolder(out, options);
  try {
    // The lock's last holder may have just finished.
    return stored() ?? (await runInFolder(plan, lock, options));
  } finally {
    lock.release();
  }
}

async function runInFolder(plan: Plan, lock: FolderLock, options: RunOptions): Promise<Result> {
  const { out } = options;
  claimFolder(out, plan.outline, options.overwrite ?? false);
  const { state = { stage: 'ga' }, warnings } = readCheckpoint(out);
  const journal = new Journal(plan, options);
  for (const message of warnings) journal.notify({ level: 'warning', message });
  const pool = poolTable(plan.problem, plan.pools);
  const save = (status: 'running' | 'stopped' | 'failed', error?: string): void => {
    lock.assertHeld();
    if (state.ga ?? state.match) writeCheckpoint(out, state);
    const findings = findingsOf(plan, state);
    journal.write(status, { evaluations: findings.evaluations, error });
    storeUnfinished(out, { ...findings, pool, status, error });
  };

  try {
    save('running');
    await runStages(plan, state, journal, { ...options, lock, checkpoint: () => save('running') });
    const findings = findingsOf(plan, state);
    lock.assertHeld();
    const result = storeFinished(out, { ...findings, pool });
    journal.write('done', { evaluations: findings.evaluations });
    return result;
  } catch (error) {
    lock.assertHeld();
    const isStop =
      error instanceof StoppedError || (options.signal?.aborted && error === options.signal.reason);
    try {
      save(isStop ? 'stopped' : 'failed', messageOf(error));
    } catch (saveError) {
      throw journal.failWithoutSaving(isStop ? saveError : error);
    }
    if (!isStop) throw error;
    throw new StoppedError(
      `${messageOf(error).replace(/\.?$/, '.')} The same command resumes the run in ${out}.`,
      { cause: error },
    );
  } finally {
    journal.close();
  }
}

async function runStages(
  plan: Plan,
  state: RunState,
  journal: Journal,
  options: RunOptions & { lock: FolderLock; checkpoint: () => void },
): Promise<void> {
  const failure = new AbortController();
  const signal = AbortSignal.any([
    failure.signal,
    options.lock.signal,
    ...(options.signal ? [options.signal] : []),
  ]);
  const checkpointMs = 1000 * (options.checkpointSeconds ?? CHECKPOINT_SECONDS);
  let checkpointAt = performance.now() + checkpointMs;
  const tick = (): void => {
    const now = performance.now();
    try {
      options.lock.assertHeld();
      if (now < checkpointAt) return journal.write('running');
      options.checkpoint();
      checkpointAt = now + Math.max(checkpointMs, (performance.now() - now) / CHECKPOINT_SHARE);
    } catch (error) {
      failure.abort(error instanceof Error ? error : new HsmixError(String(error)));
    }
  };

  signal.throwIfAborted();
  const context = {
    pool: journal.follow(await options.workers()),
    signal,
    onProgress: journal.progress,
  };
  const timer = setInterval(tick, Math.min(RECORD_EVERY_MS, checkpointMs));
  try {
    await journal.timed('ga', () => evolveDesigns(plan, state, context));
    await journal.timed('match', () => matchMaterials(plan, state, context));
  } finally {
    clearInterval(timer);
  }
}
