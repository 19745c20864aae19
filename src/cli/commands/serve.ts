import type { CommandModule } from 'yargs';

export const serveCommands: CommandModule[] = [];
