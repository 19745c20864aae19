export { HsmixError, InputError, StoppedError } from './shared/errors.ts';
