// Each of these has a server of its own: restarts, tokens, limits and Ouro's log.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { toJson } from '../../src/shared/json.ts';
import { hsmix, until } from '../support/cli.ts';
import { readJson, scratch } from '../support/files.ts';
import { textOf } from '../support/runs.ts';
import { ENDLESS, ouroHeaders, PROBLEM, standIn, startServer, withBudget } from './support.ts';

const INSIDE = ['--workers=0'];
const jobDir = (cwd, id) => join(cwd, 'service/jobs', id);

test('a job reaches its webhook through a killed server and a receiver that is down', async () => {
  const [cwd, problem] = [scratch(), withBudget(3e7)];
  const receiver = await standIn(() => [receiver.requests.length === 1 ? 503 : 200]);
  await receiver.close();
  const start = () => startServer(cwd, ['--workers=1', '--checkpoint-seconds=0.1', receiver.allow]);
  const headers = ouroHeaders(`${receiver.url}/hook`, 'action-1');

  const first = await start();
  const id = await first.accept({ problem }, headers);
  const runDir = join(jobDir(cwd, id), 'run');
  await until(() => readJson(runDir, 'run.json').evaluations.ga > 0);
  await first.stop('SIGKILL');
  expect(existsSync(join(runDir, 'result.json'))).toBe(false);

  const second = await start();
  expect(await second.accept({ problem }, headers)).toBe(id);
  await second.jobWhen(id, ({ webhook }) => webhook.attempts >= 2);
  await second.stop('SIGKILL');
  expect(readJson(runDir, 'run.json')).toMatchObject({ status: 'done', resumes: 1 });

  await receiver.open();
  const third = await start();
  await third.jobWhen(id, ({ webhook }) => webhook.status === 'delivered');
  const [refused, taken] = receiver.requests;
  expect(receiver.requests).toHaveLength(2);
  expect(taken.body).toEqual(refused.body);
  const sent = Buffer.from(taken.body.response.result.base64, 'base64').toString();
  expect(sent).toBe(toJson(await run(problem, { workers: 1 })));
  expect(textOf(jobDir(cwd, id), 'job.json')).not.toContain('hook-secret');
});

test('SIGTERM keeps running and queued jobs, and a live folder takes no second server', async () => {
  const cwd = scratch();
  const first = await startServer(cwd, ['--workers=1', '--max-running=1']);
  const long = await first.accept({ problem: ENDLESS });
  const short = await first.accept({ problem: PROBLEM });
  await first.jobWhen(long, ({ progress }) => progress);
  expect((await first.job(short)).status).toBe('queued');
  await expect(startServer(cwd, INSIDE)).rejects.toThrow('in use');
  expect((await first.stop()).exitCode).toBe(0);

  const second = await startServer(cwd, ['--workers=1']);
  expect((await second.ended(short)).status).toBe('completed');
  expect((await second.job(long)).status).toBe('running');
});

test('a damaged job is named and left alone, and the others go on', async () => {
  const cwd = scratch();
  const first = await startServer(cwd, INSIDE);
  const ids = [await first.accept({ problem: PROBLEM }), await first.accept({ problem: PROBLEM })];
  await Promise.all(ids.map(first.ended));
  await first.stop();
  const path = join(jobDir(cwd, ids[0]), 'job.json');
  writeFileSync(path, '{"format": 1');

  const second = await startServer(cwd, INSIDE);
  expect((await second.job(ids[0])).error).toMatch(/^job.json is damaged/);
  expect((await second.job(ids[1])).status).toBe('completed');
  expect((await second.stop()).stderr).toContain(path);
  expect(textOf(path)).toBe('{"format": 1');

  writeFileSync(path, '{"format": 2}');
  await expect(startServer(cwd, INSIDE)).rejects.toThrow(/format 2.*format 1/s);
});

test('with a token, only health and OpenAPI are open, and no log shows it', async () => {
  const server = await startServer(scratch(), INSIDE, { env: { HSMIX_TOKEN: 'open-sesame' } });
  const statusOf = async (path, authorization) =>
    (await server.call('GET', path, undefined, authorization && { authorization })).status;
  for (const path of ['/health', '/openapi.json']) expect(await statusOf(path)).toBe(200);
  for (const right of ['Bearer open-sesame', 'Basic open-sesame', 'bearer open-sesame'])
    expect(await statusOf('/jobs/0', right)).toBe(404);
  for (const wrong of [undefined, 'open-sesame', 'Bearer', 'Bearer open', 'Token open-sesame'])
    expect(await statusOf('/jobs/0', wrong)).toBe(401);
  for (const path of ['/design', '/evaluate', '/nothing'])
    expect((await server.call('POST', path, { problem: PROBLEM })).status).toBe(401);
  expect((await server.stop()).all).not.toContain('sesame');
});

test.each([
  [['--host=0.0.0.0'], 'HSMIX_TOKEN'],
  [['--port=70000'], '--port'],
  [['--catalog=missing.csv'], 'missing.csv'],
  [['--nodes=2'], 'needs --submit'],
])('%s is refused at the start', async (args, cause) => {
  const cwd = scratch();
  const refused = await hsmix(['serve', ...INSIDE, ...args], { cwd, env: { HSMIX_TOKEN: '' } });
  expect([refused.exitCode, refused.stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test('a full queue gives 429, a job past the time limit fails, and --keep removes it', async () => {
  const [cwd, receiver] = [scratch(), await standIn()];
  const limits = ['--max-queue=1', '--max-time=2s', '--keep=1s'];
  const server = await startServer(cwd, ['--workers=1', receiver.allow, ...limits]);
  const id = await server.accept({ problem: ENDLESS }, ouroHeaders(`${receiver.url}/hook`, 'a'));
  const { status, headers } = await server.call('POST', '/design', { problem: PROBLEM });
  expect([status, headers.get('retry-after')]).toEqual([429, '10']);

  const { body } = await receiver.first('/hook');
  expect(body).toMatchObject({
    status: 'failed',
    response: { error: expect.stringContaining('limit on run time') },
  });
  await until(async () => (await server.call('GET', `/jobs/${id}`)).status === 404);
  expect(readdirSync(join(cwd, 'service/jobs'))).toEqual([]);
  await server.accept({ problem: PROBLEM });
});

test('a webhook follows no redirect to a stranger', async () => {
  const stranger = await standIn();
  const receiver = await standIn(() => [307, '', { location: stranger.url }]);
  const server = await startServer(scratch(), [...INSIDE, receiver.allow]);
  const id = await server.accept({ problem: PROBLEM }, ouroHeaders(receiver.url, 'a'));
  const { webhook } = await server.jobWhen(id, (job) => job.webhook.attempts > 0);
  expect(webhook).toMatchObject({ status: 'pending', error: expect.stringMatching(/redirect/) });
  expect(stranger.requests).toEqual([]);
});

test("progress goes to Ouro's log, through an expired token and an outage", async () => {
  const LOG = '/actions/action-1/log';
  const ouro = await standIn(({ path, headers }) => {
    const access_token = `token-${ouro.at('/users/get-token').length}`;
    if (path !== LOG) return [200, JSON.stringify({ access_token })];
    return [headers.authorization === 'token-1' && ouro.at(LOG).length > 1 ? 401 : 200];
  });
  const env = { OURO_API_KEY: 'made-up-key', OURO_BACKEND_URL: ouro.url };
  const server = await startServer(scratch(), ['--workers=1'], { env });
  const id = await server.accept({ problem: ENDLESS }, ouroHeaders('', 'action-1'));
  await until(() => ouro.at(LOG).length >= 3);

  expect(ouro.requests[0].body).toEqual({ pat: 'made-up-key' });
  const entries = ouro.at(LOG).slice(0, 3);
  const tokens = entries.map(({ headers }) => headers.authorization);
  expect(tokens).toEqual(['token-1', 'token-1', 'token-2']);
  expect(entries[2].body).toEqual({
    message: expect.any(String),
    asset_id: 'route-1',
    level: 'info',
  });

  await ouro.close();
  const other = await server.accept({ problem: PROBLEM }, ouroHeaders('', 'action-2'));
  expect((await server.ended(other)).status).toBe('completed');
  expect((await server.job(id)).status).toBe('running');
  const { all } = await server.stop();
  expect(all).toContain('Progress does not reach Ouro');
  expect(all).not.toMatch(/made-up-key|token-\d|hook-secret/);
});
