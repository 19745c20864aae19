import type { CommandModule } from 'yargs';
import { configCommand } from './config.ts';

export const clusterCommands: CommandModule[] = [configCommand];
