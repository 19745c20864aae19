// Whole runs on one host. After each fault, result.json must be that of the unbroken run.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { hsmix, until } from '../support/cli.ts';
import { readJson, scratch } from '../support/files.ts';
import { isRunning } from '../worker/support.ts';

/** Each stage computes for about a second, in many tasks. */
const PROBLEM = {
  targets: { youngs_modulus: 150, density: { max: 3 }, thermal_conductivity: 60 },
  phases: 3,
  ga: { max_evaluations: 7_000_000, migrate_every: 2000 },
  match: { search: 'evolve', max_evaluations: 1_000_000 },
};

let problemPath;
let unbroken;

beforeAll(async () => {
  const dir = mkdtempSync(join(tmpdir(), 'hsmix-test-'));
  problemPath = join(dir, 'problem.json');
  writeFileSync(problemPath, JSON.stringify(PROBLEM));
  await hsmix(['run', problemPath, '--workers', '0', '--out', join(dir, 'out')], { reject: true });
  unbroken = readFileSync(join(dir, 'out/result.json'), 'utf8');
  return () => rmSync(dir, { recursive: true });
});

function start(workers, { out = join(scratch(), 'out'), ...options } = {}) {
  const flags = ['--workers', String(workers), '--out', out, '--checkpoint-seconds', '0.05'];
  const command = hsmix(['run', problemPath, ...flags], options);
  onTestFinished(() => void command.kill('SIGKILL'));
  const record = () => readJson(out, 'run.json');
  return {
    command,
    out,
    record,
    /** The pids of the living workers, once all have joined and the stage, if named, is under way. */
    workersIn: (stage) =>
      until(() => {
        const { progress, workers: listed } = record();
        const pids = listed.map(({ pid }) => pid).filter(isRunning);
        return (!stage || progress.stage === stage) && pids.length === workers && pids;
      }),
  };
}

async function expectUnbrokenResult({ command, out, record }) {
  const { exitCode, stderr } = await command;
  expect(exitCode, stderr).toBe(0);
  expect(readFileSync(join(out, 'result.json'), 'utf8')).toBe(unbroken);
  expect(record().workers.filter(({ pid }) => isRunning(pid))).toEqual([]);
}

test('every worker is killed, once in each stage', async () => {
  const run = start(1);
  for (const stage of ['ga', 'match']) process.kill((await run.workersIn(stage))[0], 'SIGKILL');
  await expectUnbrokenResult(run);
  expect(run.record().retries).toBeGreaterThanOrEqual(2);
  expect(run.record().workers).toHaveLength(3);
  expect((await run.command).stderr).toContain('Lost 1 worker');
  expect(readFileSync(join(run.out, 'log.jsonl'), 'utf8').match(/worker lost/g)).toHaveLength(2);
});

test('a frozen worker is not waited for', async () => {
  const run = start(2, { env: { HSMIX_SILENCE_TIMEOUT_S: '1000' } });
  process.kill((await run.workersIn('ga'))[0], 'SIGSTOP');
  await expectUnbrokenResult(run);
  expect(run.record().retries).toBeGreaterThan(0);
});

test('the only worker is given up on, and comes back', async () => {
  const run = start(1, { env: { HSMIX_SILENCE_TIMEOUT_S: '2' } });
  const [pid] = await run.workersIn('ga');
  process.kill(pid, 'SIGSTOP');
  await until(() => readFileSync(join(run.out, 'log.jsonl'), 'utf8').includes('worker lost'));
  process.kill(pid, 'SIGCONT');
  await expectUnbrokenResult(run);
});

test('with no worker left the run stops, and the same command resumes it', async () => {
  const run = start(1, { env: { HSMIX_SILENCE_TIMEOUT_S: '2', HSMIX_NO_WORKER_TIMEOUT_S: '0.2' } });
  const [pid] = await run.workersIn('match');
  process.kill(pid, 'SIGSTOP');
  const { exitCode, stderr } = await run.command;
  expect([exitCode, stderr]).toEqual([75, expect.stringContaining('No worker is left')]);
  expect(isRunning(pid)).toBe(false);
  await expectUnbrokenResult(start(2, { out: run.out }));
});

test('signals to the whole process group, then SIGKILL, leave no process and lose nothing', async () => {
  const out = join(scratch(), 'out');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGUSR2']) {
    const run = start(1, { out, detached: true });
    const pids = await run.workersIn();
    const group = -Number(run.command.pid);
    process.kill(group, 'SIGUSR1');
    process.kill(group, signal);
    const { exitCode, stderr } = await run.command;
    expect([exitCode, stderr]).toEqual([75, expect.stringContaining(`Stopped by ${signal}`)]);
    expect(stderr).not.toMatch(/worker|debugger/i);
    expect(pids.filter(isRunning)).toEqual([]);
  }
  const killed = start(1, { out });
  const pids = await killed.workersIn('match');
  killed.command.kill('SIGKILL');
  await until(() => !pids.some(isRunning));
  await expectUnbrokenResult(start(3, { out }));
});

test('without a ZeroMQ binary, --workers 0 works and other runs say so', async () => {
  const dir = scratch({
    'no-addons.cjs': "process.dlopen = () => { throw new Error('GLIBC_2.38 not found'); };",
  });
  const env = { NODE_OPTIONS: `--require "${join(dir, 'no-addons.cjs')}"` };
  const run = start(1, { env });
  const { exitCode, stderr } = await run.command;
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/does not load.*--workers 0/s)]);
  await expectUnbrokenResult(start(0, { env, out: run.out }));
});
