// A real `hsmix serve`, and a loopback stand-in for whatever it connects to.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { hsmix, until } from '../support/cli.ts';

export const PROBLEM = {
  name: 'beam',
  targets: { youngs_modulus: { min: 150 }, density: { max: 3 } },
  phases: [{ material: 'aluminium' }, {}],
  ga: { max_evaluations: 2000 },
  match: { top: 3 },
};
export const withBudget = (max_evaluations) => ({
  ...PROBLEM,
  ga: { max_evaluations, islands: 8, migrate_every: 2000 },
});
export const ENDLESS = withBudget(1e10);

/** `cleanUp` is given the way to stop the server. */
export async function startServer(cwd, args = [], { env = {}, cleanUp = onTestFinished } = {}) {
  const child = hsmix(['serve', '--port=0', '--out=service', ...args], {
    cwd,
    env: { HSMIX_TOKEN: '', OURO_API_KEY: '', ...env },
    all: true,
  });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return child;
  };
  cleanUp(() => stop());
  const url = await Promise.race([
    once(child.stdout, 'data').then((line) => /http:\S+/.exec(String(line))[0]),
    child.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);

  async function call(method, path, body, headers = {}) {
    const response = await fetch(url + path, {
      method,
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      headers: { 'content-type': 'application/json', ...headers },
    });
    const content = await response.text();
    const isJson = response.headers.get('content-type').includes('json');
    const { status } = response;
    return {
      status,
      headers: response.headers,
      text: content,
      body: isJson && JSON.parse(content),
    };
  }
  const job = async (id) => (await call('GET', `/jobs/${id}`)).body;
  const jobWhen = (id, holds) => until(() => job(id).then((view) => holds(view) && view), 120_000);
  return {
    url,
    stop,
    call,
    job,
    jobWhen,
    ended: (id) => jobWhen(id, (view) => view.ended_at),
    async accept(body, headers) {
      const reply = await call('POST', '/design', body, headers);
      if (reply.status !== 202) throw new Error(reply.text);
      return reply.body.id;
    },
  };
}

/** Records each request. `answer(request)` gives `[status, body, headers]`, by default 200. */
export async function standIn(answer = () => [], cleanUp = onTestFinished) {
  const requests = [];
  const server = createServer((message, response) => {
    void text(message).then((body) => {
      const { method, url: path, headers } = message;
      requests.push({ method, path, headers, body: body && JSON.parse(body) });
      const [status = 200, content = '{}', more = {}] = answer(requests.at(-1)) ?? [];
      response.writeHead(status, more).end(content);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  cleanUp(close);
  return {
    requests,
    close,
    open: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    url: `http://127.0.0.1:${port}`,
    allow: `--allow-host=127.0.0.1:${port}`,
    at: (path) => requests.filter((request) => request.path === path),
    first: (path) => until(() => requests.find((request) => request.path === path)),
  };
}

export const ouroHeaders = (webhook, action) => ({
  'ouro-webhook-url': webhook,
  'ouro-webhook-token': 'hook-secret',
  'ouro-action-id': action,
  'ouro-route-id': 'route-1',
  'ouro-route-org-id': 'org-1',
  'ouro-route-team-id': 'team-1',
});
