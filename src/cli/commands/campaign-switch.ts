import { InputError } from '../../shared/errors.ts';
import { FILE_FLAGS, PATTERNS, withFile } from '../campaign/flags.ts';
import { defineCommand } from '../command.ts';

export const campaignSwitchCommands = (['on', 'off'] as const).map((to) =>
  defineCommand({
    command: `${to} <file> [patterns..]`,
    describe: `Switch jobs ${to}, in the campaign file`,
    builder: (yargs) =>
      withFile(yargs)
        .positional('patterns', PATTERNS)
        .options(FILE_FLAGS)
        .example(`$0 campaign ${to} sweep.yaml '*/ga.seed=3'`, 'One seed of every job'),
    handler: async ({ file, patterns = [], only = [], json }) => {
      const { switchInFile } = await import('../../campaign/edit/changes.ts');
      const { printEdit } = await import('../campaign/show.ts');
      const all = [...patterns, ...only];
      if (all.length === 0) throw new InputError(`Name the jobs to switch ${to}. '*' names all.`);
      printEdit(await switchInFile(file, all, to), `Switched ${to}`, json);
    },
  }),
);
