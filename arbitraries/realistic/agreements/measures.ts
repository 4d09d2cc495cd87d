import { DAY } from '../quantities.js'

/** A quantity or a moment as a number, and the way back to a value of the same spelling. */
export interface Measure {
  readonly size: number
  readonly write: (size: number) => unknown
  /** For a moment, whose size is in milliseconds: the least step that its spelling shows. */
  readonly tick?: number
}

const ISO = /^\d{4}-\d\d-\d\d(?:([T ])\d\d:\d\d(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/
const CLOCK = /^(\d\d):(\d\d)(?::(\d\d))?(Z?)$/
const isoOf = (time: number): string => new Date(time).toISOString()

function measureOfText(text: string): Measure | undefined {
  const [iso, separator, seconds = '', zone = ''] = ISO.exec(text) ?? []
  if (iso && !separator) return { size: Date.parse(text), tick: DAY, write: (time) => isoOf(time).slice(0, 10) }
  if (iso) {
    const write = (time: number): string =>
      isoOf(time)
        .slice(0, Math.min(23, 16 + seconds.length))
        .replace('T', separator) + (zone && 'Z')
    return { size: Date.parse(text.replace(' ', 'T') + (zone ? '' : 'Z')), tick: seconds ? 1000 : 60_000, write }
  }
  const [clock, hours, minutes, second, suffix] = CLOCK.exec(text) ?? []
  if (clock) {
    const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(second ?? 0)) * 1000
    const write = (time: number): string =>
      isoOf(Math.max(0, Math.min(time, DAY - 1000))).slice(11, second ? 19 : 16) + suffix
    return { size, tick: 60_000, write }
  }
  const [decimal, fraction = ''] = /^-?\d{1,15}(?:\.(\d+))?$/.exec(text) ?? []
  return decimal ? { size: Number(text), write: (size) => size.toFixed(fraction.length) } : undefined
}

/** A number this large in a moment's field counts milliseconds, and a smaller one seconds. */
const LEAST_MILLISECONDS = 1e11
const LEAST_SECONDS = 1e8

/** Only quantities and moments have a measure: `firstName` has none. */
export function measureOf(value: unknown, isMoment = false): Measure | undefined {
  if (typeof value === 'string') return measureOfText(value)
  if (value instanceof Date) return { size: value.getTime(), tick: 1000, write: (time) => new Date(time) }
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined
  const size = Number(value)
  const like = (number: number): unknown => (typeof value === 'bigint' ? BigInt(Math.round(number)) : number)
  if (!isMoment || size < LEAST_SECONDS) return { size, write: like }
  const unit = size < LEAST_MILLISECONDS ? 1000 : 1
  return { size: size * unit, tick: 1000, write: (time) => like(Math.ceil(time / unit)) }
}

export const sizeOf = (value: unknown, isMoment = false): number | undefined => measureOf(value, isMoment)?.size
