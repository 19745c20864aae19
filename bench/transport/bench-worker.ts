import { islandTask } from '../../src/shared/evolve/task.ts';
import { blockTask } from '../../src/shared/match/task.ts';
import { runProgram } from '../../src/worker/program.ts';
import { skillOf } from '../../src/worker/workbench.ts';
import { emptyTask, timed } from './tasks.ts';

await runProgram([skillOf(emptyTask), skillOf(timed(islandTask)), skillOf(timed(blockTask))]);
