import { blockTask } from '../shared/match/task.ts';
import { runProgram } from './program.ts';
import { skillOf } from './workbench.ts';

await runProgram([skillOf(blockTask)]);
