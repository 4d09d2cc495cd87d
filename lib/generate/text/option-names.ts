import { printValue } from '../shapes/print.js'
import { didYouMean } from './nearest.js'
import { warnOnce } from './warnings.js'

/** What people bring from fast-check, and what does that here. */
const OTHER_NAMES = new Map(
  Object.entries({
    numRuns: 'runs count',
    interruptAfterTimeLimit: 'timeout',
    asyncTimeout: 'timeout',
    path: 'seed',
    baseSize: 'size',
    depthSize: 'maxDepth',
  }),
)

/** Warns once of each option that a function does not have. An error would break programs that pass one today. */
export function warnOfUnknown(callee: string, options: object | undefined, known: readonly string[]): void {
  for (const name of Object.keys(options ?? {})) {
    if (known.includes(name)) continue
    const ours = OTHER_NAMES.get(name)
      ?.split(' ')
      .find((each) => known.includes(each))
    warnOnce(
      `${callee} has no option ${name}, so it is ignored.${ours ? ` Did you mean ${ours}?` : didYouMean(name, known)}`,
    )
  }
}

export function oneOf<T extends string>(name: string, value: T, allowed: readonly string[]): T {
  if (allowed.includes(value)) return value
  const listed = allowed.map((each) => `'${each}'`)
  const nearest = typeof value === 'string' ? didYouMean(value, allowed) : ''
  throw new RangeError(
    `${name} must be ${listed.slice(0, -1).join(', ')} or ${listed.at(-1)}, and is ${printValue(value)}.${nearest}`,
  )
}
