import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explainSiteSettings, readSiteSettings } from '../../../src/cluster/site/read.ts';
import { SETTINGS } from '../../../src/cluster/site/settings.ts';
import { InputError } from '../../../src/shared/errors.ts';
import { ROOT, scratch } from '../../support/files.ts';

const withUserFile = (text) => ({ XDG_CONFIG_HOME: scratch({ 'hsmix/config.yaml': text }) });

test('each layer overrides the one before, and names itself', () => {
  const dir = scratch({
    'site/10-a.yaml': 'account: a\nqueue: a\nfeature: a\ndebug_queue: a\nppn: 2\nmax_requeues: 9',
    'site/20-b.json': { queue: 'b', feature: 'b', debug_queue: 'b', ppn: 3 },
    'site/notes.txt': 'not: read',
    'hsmix/config.yaml': '# mine\nfeature: c\ndebug_queue: c\nppn: 4\nmax_requeues:',
  });
  const env = {
    HSMIX_CONFIG_DIR: join(dir, 'site'),
    XDG_CONFIG_HOME: dir,
    HSMIX_DEBUG_QUEUE: 'd',
    HSMIX_PPN: '5',
  };
  const entries = explainSiteSettings({ ppn: 6 }, env);
  expect(
    Object.fromEntries(entries.map(({ key, text, source }) => [key, [text, source]])),
  ).toMatchObject({
    walltime: ['01:00:00', 'default'],
    account: ['a', `${dir}/site/10-a.yaml:1`],
    queue: ['b', `${dir}/site/20-b.json:1`],
    feature: ['c', `${dir}/hsmix/config.yaml:2`],
    debug_queue: ['d', 'HSMIX_DEBUG_QUEUE'],
    ppn: ['6', '--ppn'],
    max_requeues: ['5', `${dir}/hsmix/config.yaml:5`],
  });
});

test('values keep their text, and paths start at their file', () => {
  const env = withUserFile(`
account: 0123
job_template: job.sh
prologue: [module purge, module load nodejs]
host_map: {"node*": "node*-ib"}
launcher: mpirun -n {n} --mca x "a b" {placement} {program}`);
  expect(readSiteSettings({}, env)).toMatchObject({
    account: '0123',
    job_template: join(env.XDG_CONFIG_HOME, 'hsmix/job.sh'),
    prologue: 'module purge\nmodule load nodejs',
    host_map: [{ from: 'node*', to: 'node*-ib' }],
    launcher: ['mpirun', '-n', '{n}', '--mca', 'x', 'a b', '{placement}', '{program}'],
  });
});

test.each([
  ['02:30:00', 9000],
  ['1-12:00:00', 129_600],
  ['48:00:00', 172_800],
  ['90m', 5400],
  ['1h30m', 5400],
])('the walltime %s is %i s', (walltime, seconds) => {
  expect(readSiteSettings({ walltime }, withUserFile('# empty')).walltime).toBe(seconds);
});

test.each([
  ['\nacount: x', /config.yaml:2: unknown setting "acount". Did you mean "account"\?/],
  ['launcher: mpirun -n {np} {program}', /:1: launcher .* Unknown placeholder \{np\}/],
  ['launcher: mpirun -n {n}', /needs \{program\}/],
  ['launcher: mpirun "{program}', /launcher cannot be/],
  ['walltime: 30', /such as 02:30:00/],
  ['walltime: 1:30', /such as 02:30:00/],
  ['ppn: 0', /whole number from 1/],
  ['queue: "a\\n#SBATCH --uid=0"', /one word/],
  ['queue: [a, b]', /takes text/],
  ['scheduler: slrum', /Did you mean "slurm"/],
  ['host_map: a=*b', /node\*=node\*-ib/],
  ['join_timeout_s: soon', /seconds above 0/],
  ['queue: a\nqueue: b', /config.yaml:2: .*unique/],
  ['- queue', /key: value/],
])('%j is refused', (text, message) => {
  const read = () => readSiteSettings({ ppn: 1 }, withUserFile(text));
  expect(read).toThrow(message);
  expect(read).toThrow(InputError);
});

test('a site folder that is not there is an error', () => {
  expect(() => readSiteSettings({}, { HSMIX_CONFIG_DIR: join(scratch(), 'gone') })).toThrow(
    /gone, which HSMIX_CONFIG_DIR names/,
  );
});

test('the manual lists every setting with its default, and its example is valid', () => {
  const page = readFileSync(join(ROOT, 'docs/site-settings.md'), 'utf8');
  for (const [key, { fallback }] of Object.entries(SETTINGS)) {
    expect(page).toContain(`| \`${key}\` |${fallback ? ` \`${fallback}\` |` : ''}`);
  }
  expect(readSiteSettings({}, withUserFile(/```yaml\n(.*?)```/s.exec(page)[1])).ppn).toBe(64);
});

test.each([
  Buffer.from('\ufeffppn: 2\r\nprologue: cd Gué\r\n', 'utf16le'),
  Buffer.from('ppn:\u00a02\rprologue: cd Gué\r', 'latin1'),
  '```yaml\nppn: 2\nprologue: cd Gué\n```\n',
])('a file is read however it was saved: %#', (content) => {
  expect(readSiteSettings({}, withUserFile(content))).toMatchObject({ ppn: 2, prologue: 'cd Gué' });
});
