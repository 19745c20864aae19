import type { CommandModule } from 'yargs';

export const clusterCommands: CommandModule[] = [];
