import type { Progress } from '../shared/events.ts';
import type { TaskPool } from '../shared/tasks.ts';

/**
 * What a stage is given besides its job and its state. The state is plain data that the stage
 * changes in place, and leaves whole at every `await`. So a checkpoint is a copy of it, taken at
 * any moment, and to resume is to call the stage again with that copy.
 */
export interface StageContext {
  pool: TaskPool;
  /** When it aborts, the stage closes its job and rejects at once with the signal's reason. */
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}
