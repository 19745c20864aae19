import { onTestFinished, vi } from 'vitest';
import { scratch } from '../../support/files.ts';

/** For the current test, this process has these variables, and none of the user's settings. */
export function useEnvironment(variables = {}) {
  const env = { XDG_CONFIG_HOME: scratch(), HSMIX_CONFIG_DIR: '', ...variables };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}
