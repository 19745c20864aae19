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

/** Fills in what the problem leaves out. It follows from the problem, never from the machine. */
export function resolveGa(
  given: Partial<GaSettings>,
  _size: { phases: number; columns: number },
): GaSettings {
  const strategy = given.strategy ?? 'adaptive';
  const isClassic = strategy === 'classic';
  const budget = given.max_evaluations ?? (isClassic ? Infinity : 400_000);
  const num_members = given.num_members ?? Math.min(budget, 200);
  const num_generations =
    given.num_generations ?? (isClassic ? 100 : Math.floor(budget / num_members) - 1);
  return {
    strategy,
    seed: given.seed ?? 1,
    max_evaluations: given.max_evaluations ?? num_members * (num_generations + 1),
    num_members,
    num_generations,
    islands: given.islands ?? (isClassic ? 1 : Math.ceil(num_members / 25)),
    migrate_every: given.migrate_every ?? 100,
    migrants: given.migrants ?? 1,
    topology: given.topology ?? 'ring',
    ...(isClassic && { num_parents: given.num_parents ?? 10, num_kids: given.num_kids ?? 10 }),
  };
}
