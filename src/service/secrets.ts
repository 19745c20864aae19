// The settings that come from the environment, since a command line shows to every user of a host.
import { InputError } from '../shared/errors.ts';
import type { ServiceSettings } from './context.ts';

const OURO_BACKEND = 'https://api.ouro.foundation';

/** Removes the secrets from `env`, so that no worker or launcher inherits them. */
export function takeSecrets(env: NodeJS.ProcessEnv): Pick<ServiceSettings, 'token' | 'ouro'> {
  const [token, apiKey] = ['HSMIX_TOKEN', 'OURO_API_KEY'].map((name) => {
    const secret = env[name]?.trim();
    delete env[name];
    return secret || undefined;
  });
  if (token !== undefined && /[^ -~]/.test(token))
    throw new InputError('HSMIX_TOKEN must be printable ASCII, since it is sent in a header.');
  if (apiKey === undefined) return { token };

  const backendUrl = (env.OURO_BACKEND_URL?.trim() || OURO_BACKEND).replace(/\/+$/, '');
  if (!/^https?:\/\//.test(backendUrl) || !URL.canParse(backendUrl))
    throw new InputError(`OURO_BACKEND_URL must be an address such as ${OURO_BACKEND}.`);
  return { token, ouro: { apiKey, backendUrl } };
}
