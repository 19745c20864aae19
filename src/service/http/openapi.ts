import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import * as z from 'zod';
import { VERSION } from '../../shared/installation.ts';
import { OUTPUT_ASSETS } from '../ouro/payload.ts';
import { bodySchema, ouroHeadersSchema } from '../request/schemas.ts';
import { JOB_FILES, jobViewSchema } from './job-view.ts';

type Responses = RouteConfig['responses'];

const INPUT_ASSETS = {
  problem: {
    asset_type: 'file',
    input_file_extensions: ['yaml', 'yml', 'json'],
    body_path: 'problem',
  },
  catalog: { asset_type: 'dataset', body_path: 'catalog' },
  catalog_file: {
    asset_type: 'file',
    input_file_extensions: ['csv', 'tsv', 'json', 'xlsx'],
    body_path: 'catalog_file',
  },
};

const REFUSALS = {
  400: 'The request is wrong, or past a limit',
  401: 'The token is missing or wrong',
  404: 'There is no such job',
  409: "The job's state does not allow it",
  413: 'The body or a download is too large',
  429: 'The server is too busy',
};

const body = {
  required: true,
  content: {
    'application/json': { schema: bodySchema },
    'application/yaml': { schema: z.string().describe('A problem file as it is') },
  },
};
const params = z.object({ id: z.string() });

const ROUTES: RouteConfig[] = [
  {
    method: 'post',
    path: '/design',
    operationId: 'design',
    summary: 'Design a composite',
    description:
      'Starts a job that finds the materials and fractions closest to the targets. Poll its Location, or give a webhook.',
    request: { headers: ouroHeadersSchema, body },
    responses: {
      202: {
        ...json('The job is stored', z.object({ status: z.literal('accepted'), id: z.string() })),
        headers: z.object({ Location: z.string().describe("The job's address") }),
      },
      ...refusals(400, 401, 413, 429),
    },
    'x-ouro-execution-mode': 'async',
    'x-ouro-input-assets': INPUT_ASSETS,
    'x-ouro-output-assets': OUTPUT_ASSETS,
  },
  {
    method: 'post',
    path: '/evaluate',
    operationId: 'evaluate',
    summary: 'Evaluate a composite',
    description: 'Gives the bounds, estimate, factors and cost of fixed phases at once.',
    request: { body },
    responses: {
      200: json('The composite, as `hsmix eval --json` prints it', z.looseObject({})),
      ...refusals(400, 401, 413, 429),
    },
    'x-ouro-execution-mode': 'sync',
    'x-ouro-input-assets': INPUT_ASSETS,
  },
  {
    method: 'get',
    path: '/jobs/{id}',
    operationId: 'get_job',
    summary: "Get a job's state and progress",
    request: { params },
    responses: { 200: json('The job', jobViewSchema), ...refusals(401, 404) },
  },
  {
    method: 'delete',
    path: '/jobs/{id}',
    operationId: 'cancel_job',
    summary: 'Cancel a job',
    request: { params },
    responses: { 200: json('The cancelled job', jobViewSchema), ...refusals(401, 404, 409) },
  },
  ...JOB_FILES.map(
    ({ route, file, type, summary }): RouteConfig => ({
      method: 'get',
      path: `/jobs/{id}/${route}`,
      operationId: `get_${route.replace('.csv', '')}`,
      summary,
      request: { params },
      responses: {
        200: { description: `The run's ${file}`, content: { [type]: { schema: {} } } },
        ...refusals(401, 404, 409),
      },
    }),
  ),
  {
    method: 'get',
    path: '/health',
    operationId: 'health',
    summary: 'Check that the server is up',
    security: [],
    responses: { 200: json('It is', z.object({ status: z.literal('ok'), version: z.string() })) },
  },
];

export function openApiDocument(needsToken: boolean): object {
  const api = new OpenAPIHono();
  for (const route of ROUTES) api.openAPIRegistry.registerPath(route);
  const scheme = { type: 'http', scheme: 'bearer' } as const;
  api.openAPIRegistry.registerComponent('securitySchemes', 'token', scheme);
  return api.getOpenAPI31Document({
    openapi: '3.1.0',
    info: {
      title: 'hsmix',
      version: VERSION,
      description: 'Designs composite materials under the Hashin-Shtrikman bounds.',
    },
    security: needsToken ? [{ token: [] }] : [],
  });
}

function json(description: string, schema: z.ZodType): Responses[string] {
  return { description, content: { 'application/json': { schema } } };
}

function refusals(...statuses: (keyof typeof REFUSALS)[]): Responses {
  const schema = z.object({ error: z.string().describe('The cause') });
  return Object.fromEntries(statuses.map((status) => [status, json(REFUSALS[status], schema)]));
}
