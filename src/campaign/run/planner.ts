import { type Plan, planRun } from '../../coordinator/plan.ts';
import { loadProblemCatalog, needsCatalog } from '../../coordinator/problem-catalog.ts';
import type { Catalog } from '../../shared/catalog/catalog.ts';
import type { Notice, Watch } from '../../shared/events.ts';
import type { Problem } from '../../shared/problem/problem.ts';
import { checkEach } from '../tree/check.ts';
import type { Job } from '../tree/job.ts';

/** Plans many jobs. It loads each catalog once, and gives each warning once. */
export class Planner {
  readonly #watch: Watch;
  readonly #catalogs = new Map<string, Promise<Catalog>>();
  readonly #told = new Set<string>();

  constructor(watch: Watch) {
    this.#watch = { ...watch, onNotice: this.#tellOnce(watch) };
  }

  async plan(problem: Problem): Promise<Plan> {
    const catalog = needsCatalog(problem) ? await this.#catalogOf(problem) : undefined;
    const plan = await planRun(problem, { catalog });
    for (const message of plan.outline.warnings)
      this.#watch.onNotice?.({ level: 'warning', message });
    return plan;
  }

  /** Throws for whatever would keep a job from starting. The plans are too large to keep. */
  async check(jobs: Job[]): Promise<void> {
    let lastSound: string | undefined;
    const checkOne = async (job: Job): Promise<void> => {
      const problem = job.problem();
      // Jobs that differ only in their seed follow one another, and have the same pools.
      const seedless = JSON.stringify({ ...problem, ga: { ...problem.ga, seed: 0 } });
      if (seedless !== lastSound) await this.plan(problem);
      lastSound = seedless;
    };
    await checkEach(jobs, checkOne, this.#watch.signal);
  }

  #catalogOf(problem: Problem): Promise<Catalog> {
    const key = JSON.stringify([problem.match.catalog, problem.properties]);
    const catalog = this.#catalogs.get(key) ?? loadProblemCatalog(problem, this.#watch);
    this.#catalogs.set(key, catalog);
    return catalog;
  }

  #tellOnce({ onNotice }: Watch): (notice: Notice) => void {
    return (notice) => {
      if (!this.#told.has(notice.message)) onNotice?.(notice);
      this.#told.add(notice.message);
    };
  }
}
