// 200 jobs from 20 clients on loopback, each with a webhook, while the clients poll.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execaNode } from 'execa';
import { installedPath } from '../src/shared/installation.ts';
import { formatNumber } from '../src/shared/text.ts';
import { inScratch, median, type Row, secondsOf } from './measure.ts';

const CLIENTS = 20;
const JOBS_EACH = 10;
const POLL_EVERY_MS = 100;
const PROBLEM = { targets: { youngs_modulus: { min: 150 }, density: { max: 3 } }, phases: 2 };

export default async function service(): Promise<Row[]> {
  const deliveries: string[] = [];
  const receiver = createServer((request, response) => {
    deliveries.push(String(request.headers['ouro-webhook-token']));
    request.resume().on('end', () => response.end());
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(receiver.address() as AddressInfo).port}`;
  return inScratch(async (out) => {
    const args = ['serve', '--port=0', `--out=${out}`, `--allow-host=${host}`];
    const env = { HSMIX_TOKEN: '', OURO_API_KEY: '' };
    const server = execaNode(installedPath('dist/hsmix.js'), args, { env, nodeOptions: [] });
    try {
      const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data'))) as string[];
      const { ids, ...timing } = await useAtOnce(url, `http://${host}`);
      const isOnce = (id: string, action: number): boolean => {
        const run = JSON.parse(readFileSync(join(out, 'jobs', id, 'run/run.json'), 'utf8'));
        const count = deliveries.filter((token) => token === String(action)).length;
        return run.status === 'done' && run.resumes === 0 && count === 1;
      };
      return rowsOf(ids.filter(isOnce).length, timing);
    } finally {
      server.kill();
      await server;
      receiver.close();
    }
  });
}

interface Timing {
  seconds: number;
  pollMs: number[];
}

/** Each request is sent twice, as by a caller that missed the first reply. */
async function useAtOnce(url: string, webhook: string): Promise<Timing & { ids: string[] }> {
  const pollMs: number[] = [];
  const post = async (action: number): Promise<string> => {
    const headers = {
      'content-type': 'application/json',
      'ouro-webhook-url': webhook,
      'ouro-webhook-token': String(action),
      'ouro-action-id': String(action),
    };
    const body = JSON.stringify({ problem: { ...PROBLEM, ga: { seed: action } } });
    return (await (await fetch(`${url}/design`, { method: 'POST', headers, body })).json()).id;
  };
  const isDelivered = async (id: string): Promise<boolean> => {
    const start = performance.now();
    const job = await (await fetch(`${url}/jobs/${id}`)).json();
    pollMs.push(performance.now() - start);
    return job.webhook.status !== 'pending';
  };
  const client = async (_: unknown, index: number): Promise<string[]> => {
    const own: string[] = [];
    for (let action = index * JOBS_EACH; own.length < JOBS_EACH; action++)
      own.push(await post(action).then(() => post(action)));
    for (const id of own) while (!(await isDelivered(id))) await sleep(POLL_EVERY_MS);
    return own;
  };
  const clients = Promise.all(Array.from({ length: CLIENTS }, client));
  return { seconds: await secondsOf(() => clients), ids: (await clients).flat(), pollMs };
}

function rowsOf(finishedOnce: number, { seconds, pollMs }: Timing): Row[] {
  const sorted = pollMs.toSorted((a, b) => a - b);
  const times = [median(sorted), sorted[Math.floor(0.99 * sorted.length)], sorted.at(-1) ?? 0];
  return [
    {
      what: 'Jobs that ran once and were reported once',
      measured: `${finishedOnce}, in ${formatNumber(seconds, 3)} s`,
      target: String(CLIENTS * JOBS_EACH),
      met: finishedOnce === CLIENTS * JOBS_EACH,
    },
    {
      what: 'A poll meanwhile: median, 99th percentile, longest',
      measured: `${times.map((ms) => formatNumber(ms, 3)).join(', ')} ms`,
    },
  ];
}
