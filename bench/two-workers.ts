import { formatNumber } from '../src/shared/text.ts';
import { alternate, median, type Row } from './measure.ts';

/** A stage on two workers beside one, and the most that this machine's two cores can give. */
export async function twoWorkers(
  what: string,
  rounds: number,
  secondsOn: (workers: number) => Promise<number>,
): Promise<Row[]> {
  const [one, two, twoRuns] = await alternate(rounds, [
    () => secondsOn(1),
    () => secondsOn(2),
    async () => median(await Promise.all([secondsOn(1), secondsOn(1)])),
  ]);
  return [
    {
      what: `Two workers beside one, ${what}`,
      measured: `${formatNumber(one / two, 3)}× (${formatNumber(two, 3)} s; one ${formatNumber(one, 3)} s)`,
      target: '1.7× or more',
      met: one / two >= 1.7,
    },
    {
      what: "  the machine's own limit: two runs at once",
      measured: `${formatNumber((2 * one) / twoRuns, 3)}×`,
    },
  ];
}
