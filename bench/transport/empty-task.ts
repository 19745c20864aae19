import * as z from 'zod/mini';
import type { TaskKind } from '../../src/shared/tasks.ts';

const parse = (value: unknown): number => z.parse(number, value);
const number = z.number();

export const emptyTask: TaskKind<number, number, number> = {
  name: 'empty',
  prepare: () => (index) => index,
  parseJob: parse,
  parseInput: parse,
  parseOutput: parse,
};
