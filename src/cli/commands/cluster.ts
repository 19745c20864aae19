import type { CommandModule } from 'yargs';
import { cancelCommand } from './cancel.ts';
import { configCommand } from './config.ts';
import { probeCommand } from './probe.ts';
import { statusCommand } from './status.ts';
import { submitCommand } from './submit.ts';
import { workerCommand } from './worker.ts';

export const clusterCommands: CommandModule[] = [
  submitCommand,
  statusCommand,
  cancelCommand,
  workerCommand,
  probeCommand,
  configCommand,
];
