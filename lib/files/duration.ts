import { printValue } from '../generate/shapes/print.js'

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }

/** A number is milliseconds, and text has its unit. Undefined for anything else, or a time that no timer can hold. */
export function millisecondsOf(value: unknown): number | undefined {
  const [, amount, unit] =
    /^(\d*\.?\d+) ?(ms|s|m|h)$/.exec(typeof value === 'number' ? `${value}ms` : String(value)) ?? []
  const time = Math.ceil(Number(amount) * UNITS[unit])
  return time > 0 && time <= 2 ** 29 ? time : undefined
}

/** An option of a test, in milliseconds. */
export function durationOf(name: string, value: number | string | undefined): number | undefined {
  const time = millisecondsOf(value)
  if (value === undefined || time !== undefined) return time
  throw new RangeError(`${name} must be milliseconds, or text such as '2s', and is ${printValue(value)}.`)
}
