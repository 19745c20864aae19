import type { CommandModule } from 'yargs';
import { configCommand } from './config.ts';
import { probeCommand } from './probe.ts';

export const clusterCommands: CommandModule[] = [probeCommand, configCommand];
