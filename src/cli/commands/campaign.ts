import type { CommandModule } from 'yargs';
import { defineCommand } from '../command.ts';
import { campaignCancelCommand } from './campaign-cancel.ts';
import { campaignCollectCommand } from './campaign-collect.ts';
import { campaignGetCommand } from './campaign-get.ts';
import { campaignListCommand } from './campaign-list.ts';
import { campaignRunCommand } from './campaign-run.ts';
import { campaignSetCommand } from './campaign-set.ts';
import { campaignSubmitCommand } from './campaign-submit.ts';
import { campaignSwitchCommands } from './campaign-switch.ts';

export const campaignCommands: CommandModule[] = [
  defineCommand({
    command: 'campaign',
    describe: 'Organise, launch and collect many problems at once',
    builder: (yargs) =>
      yargs
        .command([campaignListCommand, campaignGetCommand, campaignSetCommand])
        .command(campaignSwitchCommands)
        .command([campaignRunCommand, campaignSubmitCommand, campaignCancelCommand])
        .command(campaignCollectCommand)
        .demandCommand(
          1,
          'Name a campaign command: list, get, set, on, off, run, submit, cancel or collect.',
        ),
    handler: () => {},
  }),
];
