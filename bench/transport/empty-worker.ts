import { runProgram } from '../../src/worker/program.ts';
import { skillOf } from '../../src/worker/workbench.ts';
import { emptyTask } from './empty-task.ts';

await runProgram([skillOf(emptyTask)]);
