import { built } from '../../generate/shapes/built.js'
import { choice } from '../../generate/shapes/choice.js'
import { constant } from '../../generate/shapes/constant.js'
import type { Shape } from '../../generate/shapes/shape.js'
import type { SignatureNode } from '../../reflect/graph/graph.js'

const TIMES = [10, 1000, 60_000, 3_600_000, 86_400_000]
const USES_TIME = /\bnow\(\)|new Date\(\)|set(Timeout|Interval)\(/

/** Whether the source of a function, or of a class that it extends, reads the clock or sets a timer. */
export const usesTime = (value: unknown): boolean =>
  typeof value === 'function' &&
  (USES_TIME.test(Function.prototype.toString.call(value)) || usesTime(Object.getPrototypeOf(value)))

/** A step that only lets time pass. */
export const waits = (operation: (time: number) => void, signature: SignatureNode): Shape =>
  built(choice(TIMES.map((time) => constant(time))), {
    label: 'time passes',
    make: (time: number) => ({ signature, operation, args: [time] }),
    print: (time) => JSON.stringify([`await new Promise((resolve) => setTimeout(resolve, ${time}))`]),
  })
