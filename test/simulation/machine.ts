import { ok } from 'node:assert';
import type { Effect, Job, Task } from '../../src/coordinator/dispatch/state.ts';
import { DEFAULT_DEADLINES } from '../../src/shared/protocol/deadlines.ts';
import type { Fault } from './scenario.ts';
import type { Timeline } from './timeline.ts';

/** What a simulated worker knows of the world. The calls happen as the news reaches the coordinator. */
export interface World {
  time: Timeline;
  latencyMs: number;
  /** Infinity for a task that kills its worker. */
  msOf: (task: Task) => number;
  onHello: (linkId: string, machine: Machine) => void;
  onAnswer: (linkId: string, task: Task, ms: number) => void;
  onLinkGone: (linkId: string) => void;
}

interface Link {
  id: string;
  jobs: Set<Job>;
  inbox: Task[];
  /** Like TCP, it keeps the order, and loses all that is on the way when it breaks. */
  up: ReturnType<Timeline['line']>;
}

const RESTART_MS = 300;

/** A worker process, its supervisor and its connection. */
export class Machine {
  readonly pid: number;
  readonly #world: World;
  #link?: Link;
  #links = 0;
  #isComputing = false;
  #frozenUntil = 0;
  #slowUntil = 0;
  #delayedUntil = 0;

  constructor(world: World, pid: number) {
    this.#world = world;
    this.pid = pid;
  }

  holdsJobs(linkId: string): boolean {
    return this.#link?.id === linkId && this.#link.jobs.size > 0;
  }

  connect(): void {
    const id = `${this.pid}/${++this.#links}`;
    const link = { id, jobs: new Set<Job>(), inbox: [], up: this.#world.time.line() };
    this.#link = link;
    this.#isComputing = false;
    this.#say(link, () => this.#world.onHello(id, this));
  }

  receive(effect: Exclude<Effect, { type: 'failTask' }>): void {
    const link = this.#link;
    if (link?.id !== effect.worker.id) return;
    if (effect.type === 'sendJob') {
      ok(!link.jobs.has(effect.job), 'a job was sent twice');
      link.jobs.add(effect.job);
    } else if (effect.type === 'forgetJob') {
      ok(link.jobs.delete(effect.job), 'a job was freed where it never was');
    } else {
      ok(link.jobs.has(effect.task.job), 'a task came without its job');
      link.inbox.push(effect.task);
      this.#computeNext(link);
    }
  }

  suffer({ kind, ms }: Pick<Fault, 'kind' | 'ms'>): void {
    const { time, latencyMs, onLinkGone } = this.#world;
    const { silenceMs } = DEFAULT_DEADLINES;
    if (kind === 'kill' || kind === 'restart') this.#breakLink(latencyMs, RESTART_MS);
    else if (kind === 'cut' || (kind === 'freeze' && ms > silenceMs))
      this.#breakLink(silenceMs, ms);
    else if (kind === 'freeze') this.#frozenUntil = time.now + ms;
    else if (kind === 'slow') this.#slowUntil = time.now + ms;
    else if (kind === 'delay') this.#delayedUntil = time.now + ms / 10;
    else if (this.#link) {
      // The coordinator gives up on it, while it works and answers on for a moment.
      const link = this.#link;
      time.after(Math.min(ms, 1000), () => link === this.#link && this.#breakLink(latencyMs, 0));
      onLinkGone(link.id);
    }
  }

  #breakLink(noticedAfterMs: number, backAfterMs: number): void {
    const link = this.#link;
    if (!link) return;
    this.#link = undefined;
    this.#world.time.after(noticedAfterMs, () => this.#world.onLinkGone(link.id));
    this.#world.time.after(backAfterMs, () => this.connect());
  }

  #computeNext(link: Link): void {
    const task = this.#isComputing ? undefined : link.inbox.shift();
    if (!task) return;
    const { time, msOf, onAnswer } = this.#world;
    if (msOf(task) === Infinity) return this.suffer({ kind: 'kill', ms: 0 });
    const slowness = time.now < this.#slowUntil ? 30 : 1;
    const ms = Math.max(0, this.#frozenUntil - time.now) + msOf(task) * slowness;
    this.#isComputing = true;
    time.after(ms, () => {
      if (link !== this.#link) return;
      this.#isComputing = false;
      this.#say(link, () => onAnswer(link.id, task, ms));
      this.#computeNext(link);
    });
  }

  #say(link: Link, arrive: () => void): void {
    const { time, latencyMs } = this.#world;
    const delayMs = Math.max(latencyMs, this.#delayedUntil - time.now);
    link.up(delayMs, () => link === this.#link && arrive());
  }
}
