import crypto from 'node:crypto'
import { syncBuiltinESMExports } from 'node:module'
import { once } from '../../../generate/descriptors/codec.js'
import { replaceClock } from '../../../generate/shapes/clock.js'
import { fixedTime } from './fake-timers.js'
import { forAllTargets } from './isolate-globals.js'

/** The moment at which every call of a comparison starts. */
const START = Date.UTC(2025, 5, 15, 12)

type Bytes = ArrayBufferView | ArrayBuffer
type Done = (error: null, value: unknown) => void

function fill<T extends Bytes>(target: T, offset = 0, size?: number): T {
  const bytes = ArrayBuffer.isView(target)
    ? new Uint8Array(target.buffer, target.byteOffset, target.byteLength)
    : new Uint8Array(target)
  for (let index = offset; index < (size === undefined ? bytes.length : offset + size); index++)
    bytes[index] = Math.random() * 256
  return target
}

function randomUUID(): string {
  const hex = fill(Buffer.alloc(16)).toString('hex')
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20)}`
}

/** The real function still judges the arguments. Its result is then replaced. */
const repeatable =
  (real: (...args: never[]) => unknown, make: (...args: never[]) => unknown) =>
  (...args: unknown[]): unknown => {
    const given = args.filter((arg) => typeof arg !== 'function') as never[]
    real(...given)
    const [done, value] = [args.find((arg) => typeof arg === 'function') as Done | undefined, make(...given)]
    return done ? queueMicrotask(() => done(null, value)) : value
  }

function fixRandom(): void {
  const between = (a: number, b?: number): number =>
    (b === undefined ? 0 : a) + Math.floor(Math.random() * (b === undefined ? a : b - a))
  Object.assign(crypto, {
    randomUUID,
    randomBytes: repeatable(crypto.randomBytes, (size: number) => fill(Buffer.alloc(size))),
    randomInt: repeatable(crypto.randomInt, between),
    randomFill: repeatable(crypto.randomFillSync, fill),
    randomFillSync: repeatable(crypto.randomFillSync, fill),
  })
  const { webcrypto } = crypto
  Object.assign(webcrypto, { randomUUID, getRandomValues: repeatable(webcrypto.getRandomValues.bind(webcrypto), fill) })
}

function fixClocks(): void {
  replaceClock(() => START + Math.floor(fixedTime()))
  Date.prototype.constructor = Date
  performance.now = fixedTime
  const hrtime = ([seconds, nanos] = [0, 0]): [number, number] => [-seconds, Math.floor(fixedTime() * 1e6) - nanos]
  process.hrtime = Object.assign(hrtime, { bigint: () => BigInt(Math.floor(fixedTime() * 1e6)) })
}

/** From now on, each call sees the same time and the same random values, so that two versions can be compared. */
export const fixTimeAndRandom = once((): boolean =>
  forAllTargets(() => {
    fixRandom()
    fixClocks()
    syncBuiltinESMExports()
    return true
  }),
)
