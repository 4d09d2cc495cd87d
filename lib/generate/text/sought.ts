import type { Hints } from '../shapes/draw.js'
import { composeText } from './compose.js'
import { modestSource } from './literals.js'
import { escapePattern } from './pattern.js'

type Method = (this: never, ...args: never[]) => unknown

const MAX_PATTERNS = 8
const USUAL_LENGTH = 48

const affix =
  (before: string, after: string) =>
  (_text: unknown, part: unknown): RegExp | undefined =>
    typeof part === 'string' && part !== '' ? new RegExp(before + escapePattern(part) + after) : undefined

/** The built-in methods by which code tests a text, and the pattern that each call stands for. */
const TESTS: readonly (readonly [object, string, (self: unknown, argument: unknown) => RegExp | undefined])[] = [
  [RegExp.prototype, 'exec', (pattern) => pattern as RegExp],
  [String.prototype, 'startsWith', affix('^', '')],
  [String.prototype, 'endsWith', affix('', '$')],
  [String.prototype, 'includes', affix('', '')],
]

/** Runs a test, and notes each pattern, prefix and suffix that it tries on a text. The built-ins are put back at once. */
export function listenTo(test: () => unknown, sought: Map<string, RegExp>): void {
  const heard: (() => RegExp | undefined)[] = []
  const originals = TESTS.map(([holder, name]) => Reflect.get(holder, name) as Method)
  for (const [index, [holder, name, patternOf]] of TESTS.entries()) {
    Reflect.set(holder, name, function (this: unknown, ...args: unknown[]): unknown {
      heard.push(() => patternOf(this, args[0]))
      return Reflect.apply(originals[index], this, args)
    })
  }
  try {
    test()
  } finally {
    for (const [index, [holder, name]] of TESTS.entries()) Reflect.set(holder, name, originals[index])
  }
  for (const pattern of heard.flatMap((each) => each() ?? []))
    if (sought.size < MAX_PATTERNS && modestSource(pattern.source, pattern.flags)) sought.set(String(pattern), pattern)
}

/** Text for all the patterns, for each alone, and for all but each, since a test may want some of them not to match.
 * Text of each of the `formats` comes up too. */
export function hintsFor(sought: ReadonlyMap<string, RegExp>, formats: readonly RegExp[]): Hints {
  const all = [...sought.values()]
  const groups = [all, all, ...all.map((pattern) => [pattern]), ...all.map((_, index) => all.toSpliced(index, 1))]
  const sources = groups.filter(({ length }) => length > 0).map(composeText)
  const whole = formats.map((format) => composeText([format]))
  const write: Hints['write'] = (draw, min, max) => {
    if (whole.length > 0 && (sources.length === 0 || draw.chance(0.5))) return draw.pick(whole)(draw, min, max)
    const length = Math.min(max, min + draw.below(draw.chance(0.5) ? USUAL_LENGTH : USUAL_LENGTH / 3))
    return draw.chance(0.7) ? draw.pick(sources)(draw, length, length) : draw.pick(sources)(draw, min, max)
  }
  return { numbers: [], texts: [], write }
}
