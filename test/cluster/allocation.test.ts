import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findAllocation } from '../../src/cluster/allocation.ts';
import { scratch } from '../support/files.ts';

const shown = (env) => {
  const { scheduler, hosts, coresPerSlot } = findAllocation(env);
  return `${scheduler} ${hosts.map(({ name, slots }) => `${name}:${slots}`).join(',')} x${coresPerSlot}`;
};

test("Slurm's slots are the tasks that were asked for, or else the cores", () => {
  const job = {
    SLURM_JOB_ID: '1',
    SLURM_JOB_NODELIST: 'n[1-3]',
    SLURM_JOB_CPUS_PER_NODE: '8(x2),4',
    SLURM_TASKS_PER_NODE: '2,1(x2)',
  };
  expect(shown(job)).toBe('slurm n1:8,n2:8,n3:4 x1');
  expect(shown({ ...job, SLURM_NTASKS: '4', SLURM_CPUS_PER_TASK: '4' })).toBe(
    'slurm n1:2,n2:1,n3:1 x4',
  );
  expect(() => shown({ ...job, SLURM_JOB_CPUS_PER_NODE: '8' })).toThrow(/n\[1-3\] does not fit/);
});

test('a PBS chunk without mpiprocs still gets all its cores used', () => {
  const dir = scratch({ chunks: 'a\nb\n', slots: 'a\na\nb\nb\n' });
  const job = (file, env) => ({ PBS_JOBID: '1', PBS_NODEFILE: join(dir, file), ...env });
  expect(shown(job('chunks', { NCPUS: '8' }))).toBe('openpbs a:1,b:1 x8');
  expect(shown(job('slots', { NCPUS: '2' }))).toBe('openpbs a:2,b:2 x1');
  expect(shown(job('slots', { PBS_NP: '4' }))).toBe('torque a:2,b:2 x1');
  expect(findAllocation({})).toBeUndefined();
});
