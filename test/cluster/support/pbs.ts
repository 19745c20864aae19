import { chmodSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { delimiter, join } from 'node:path';
import { join as joinWords } from 'shlex';
import { replaceFile } from '../../../src/shared/files.ts';
import { scratch } from '../../support/files.ts';

export const PBS_FLAVOURS = ['openpbs', 'torque'];

/**
 * A stand-in PBS for the current test. Put `env` into the environment to use it. Jobs run on `hosts`,
 * over ssh where that is another host, and stay queued if `isPaused`.
 */
export function standInPbs(flavour, { hosts = [hostname()], isPaused = false } = {}) {
  const dir = scratch({ 'site.json': { flavour, hosts, isPaused }, calls: '' });
  for (const command of ['qsub', 'qstat', 'qdel', 'pbsdsh']) {
    const words = [process.execPath, join(import.meta.dirname, 'pbs-stand-in.js'), dir, command];
    replaceFile(join(dir, command), `#!/bin/sh\nexec ${joinWords(words)} "$@"\n`);
    chmodSync(join(dir, command), 0o755);
  }
  return {
    dir,
    env: { PATH: `${dir}${delimiter}${process.env.PATH}`, HSMIX_SCHEDULER: 'pbs' },
    /** Each call so far, such as `qstat -t 1000`. */
    calls: () => readFileSync(join(dir, 'calls'), 'utf8').split('\n').filter(Boolean),
  };
}
