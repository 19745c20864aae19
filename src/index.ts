export {
  type Campaign,
  type CampaignInput,
  type CampaignOptions,
  type JobHandle,
  type JobOutcome,
  type JobRow,
  type JobState,
  openCampaign,
} from './campaign/library.ts';
export {
  evaluate,
  type LoadCatalogOptions,
  loadCatalog,
  type RunOptions,
  run,
} from './coordinator/library.ts';
export type { Catalog, CatalogRef, Material } from './shared/catalog/catalog.ts';
export { HsmixError, InputError, StoppedError } from './shared/errors.ts';
export type { Notice, Progress } from './shared/events.ts';
export type { Composite } from './shared/physics/composite.ts';
export type { Problem } from './shared/problem/problem.ts';
export type { ProblemInput } from './shared/problem/schema.ts';
export type { Result } from './shared/result.ts';
