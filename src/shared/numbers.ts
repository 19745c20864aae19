/** Both ends are included. */
export type Range = [min: number, max: number];

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

export function isWithin(value: number, [min, max]: Range): boolean {
  return min <= value && value <= max;
}
