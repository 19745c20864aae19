import { defineCommand, JSON_FLAG } from '../command.ts';
import { PROBLEM_FLAGS } from '../run-flags.ts';

export const evalCommand = defineCommand({
  command: 'eval <what..>',
  describe: 'Bounds, estimate, factors and cost of fixed phases',
  builder: (yargs) =>
    yargs
      .positional('what', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'A problem file, or MATERIAL=FRACTION for each phase',
      })
      .options({
        report: {
          type: 'string',
          requiresArg: true,
          describe: 'Also draw the phase diagrams, in this HTML file',
        },
        ...JSON_FLAG,
        ...PROBLEM_FLAGS,
      })
      .example('$0 eval aluminium=0.6 sic=0.4', 'Two builtin materials')
      .example('$0 eval mp-134=0.6 mp-8062=0.4 --catalog mp', 'Two from the Materials Project')
      .example('$0 eval mix.yaml --json', 'One problem in a file, or a list of them'),
  handler: async (flags) => {
    const { runEvaluation } = await import('../evaluation.ts');
    await runEvaluation(flags);
  },
});
