import type { CommandModule } from 'yargs';

export const catalogCommands: CommandModule[] = [];
