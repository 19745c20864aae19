import type { CommandModule } from 'yargs';

export const campaignCommands: CommandModule[] = [];
