import { InputError, messageOf, StoppedError } from '../../shared/errors.ts';
import type { Result } from '../../shared/result.ts';
import { folderOf, type OpenCampaign } from '../campaign.ts';
import { type JobState, survey } from '../survey.ts';
import type { Job } from '../tree/job.ts';
import type { JobLine } from './line.ts';

/** One job's run. The handles of a campaign share its workers, which live while any job needs them. */
export interface JobHandle {
  readonly name: string;
  /** The job's run folder. */
  readonly dir: string;
  /** Starts or resumes the job in its turn, and returns at once. `force` repeats a finished one. */
  start(options?: { force?: boolean }): JobHandle;
  /** How the job stands now. One that waits for its turn is `queued`. */
  poll(): Promise<JobState>;
  /** The result. It starts the job if need be, and rejects with StoppedError after `cancel`. */
  wait(): Promise<Result>;
  /** Stops what `start` began, and resolves once the checkpoint is written. */
  cancel(): Promise<void>;
}

interface Attempt {
  result: Promise<Result>;
  stop: AbortController;
  isOver?: boolean;
  failure?: string;
}

/** `current` gives the job as it is at the time of each call. */
export function handleOf(current: () => [OpenCampaign, Job], line: JobLine): JobHandle {
  const [{ name }, dir] = [current()[1], folderOf(...current())];
  let last: Attempt | undefined;

  const begin = (force = false): Attempt => {
    const [, job] = current();
    if (job.isOff) throw new InputError(`The job ${name} is off. Switch it on to run it.`);
    const stop = new AbortController();
    const attempt: Attempt = { result: line.run(job, { dir, force, signal: stop.signal }), stop };
    attempt.result.then(
      () => (attempt.isOver = true),
      (error) => {
        attempt.isOver = true;
        if (!(error instanceof StoppedError)) attempt.failure = messageOf(error);
      },
    );
    return attempt;
  };

  const handle: JobHandle = {
    name,
    dir,
    start({ force } = {}) {
      if (!last || last.isOver) last = begin(force);
      return handle;
    },
    async poll() {
      const [campaign, job] = current();
      const look = async (): Promise<JobState> =>
        (await survey(campaign, [job], {}, ({ state }) => state))[0];
      const wasActive = last && !last.isOver;
      const state = await look();
      if (state.status === 'running') return state;
      if (last && !last.isOver) return { job: name, status: 'queued' };
      if (last?.failure) return { job: name, status: 'failed', reason: last.failure };
      return wasActive ? look() : state;
    },
    async wait() {
      // A result is fetched anew each time, since the job may have changed.
      const isSettledWell = last?.isOver && !last.failure && !last.stop.signal.aborted;
      if (!last || isSettledWell) last = begin();
      return last.result;
    },
    async cancel() {
      if (!last || last.isOver) return;
      last.stop.abort(new StoppedError(`The job ${name} was cancelled.`));
      await last.result.catch(() => {});
    },
  };
  return handle;
}
