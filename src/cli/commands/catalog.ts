import type { CommandModule } from 'yargs';
import { defineCommand } from '../command.ts';
import { catalogFetchCommand } from './catalog-fetch.ts';
import { catalogImportCommand } from './catalog-import.ts';
import { catalogInfoCommand } from './catalog-info.ts';
import { catalogSearchCommand } from './catalog-search.ts';

export const catalogCommands: CommandModule[] = [
  defineCommand({
    command: 'catalog',
    describe: 'Fetch, import, search and inspect tables of materials',
    builder: (yargs) =>
      yargs
        .command([
          catalogFetchCommand,
          catalogImportCommand,
          catalogSearchCommand,
          catalogInfoCommand,
        ])
        .demandCommand(1, 'Name a catalog command: fetch, import, search or info.'),
    handler: () => {},
  }),
];
