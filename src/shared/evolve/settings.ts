export interface GaSettings {
  strategy: 'adaptive' | 'classic';
  seed: number;
  max_evaluations: number;
  num_members: number;
  num_generations: number;
  islands: number;
  migrate_every: number;
  migrants: number;
  topology: 'ring' | 'full';
  num_parents?: number;
  num_kids?: number;
}
