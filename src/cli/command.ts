import type { ArgumentsCamelCase, Argv, CommandModule } from 'yargs';

interface Definition<Flags> {
  command: string;
  describe: string;
  builder: (yargs: Argv) => Argv<Flags>;
  /** Imports what it needs when it is called, so that the other commands start quickly. */
  handler: (flags: ArgumentsCamelCase<Flags>) => Promise<void> | void;
}

/** Gives a handler the types of its builder's flags. */
export function defineCommand<Flags>(definition: Definition<Flags>): CommandModule {
  return definition as unknown as CommandModule;
}

export const JSON_FLAG = {
  json: { type: 'boolean', describe: 'Print one JSON value and nothing else' },
} as const;
