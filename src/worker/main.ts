import { islandTask } from '../shared/evolve/task.ts';
import { blockTask } from '../shared/match/task.ts';
import { runProgram } from './program.ts';
import { skillOf } from './workbench.ts';

await runProgram([skillOf(islandTask), skillOf(blockTask)]);
