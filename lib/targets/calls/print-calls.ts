import { isIdentifier } from '../../generate/shapes/print.js'
import type { PrintedCall } from './inputs.js'
import type { Course } from './run-calls.js'

export function drained(expression: string, { drained: how }: Course): string {
  if (how === 'async') return `(async () => { for await (const _ of ${expression}); })()`
  return how === 'sync' ? `[...${expression}]` : expression
}

function variableFor(className: string): string {
  const word = className
    .split('.')
    .at(-1)!
    .replace(/^[A-Z]+(?![a-z])|^./, (start) => start.toLowerCase())
  return isIdentifier(word) && word !== className ? word : 'it'
}

export const isSequence = (printed: string): boolean => Array.isArray((JSON.parse(printed) as unknown[])[1])

/** The calls of a chain that were made, each as its arguments in brackets. A course of no steps gives all. */
export const callsIn = (printed: string, { steps }: Course): string[] =>
  (JSON.parse(printed) as PrintedCall).slice(0, steps || undefined)

/** `owner` is the target's class, or the function that makes the object. */
export function printSequence(owner: string, printed: string, course: Course): string {
  // Steps that take the instance as an argument come with its name.
  const [made, before, last, argument] = JSON.parse(printed) as [string, PrintedCall[], PrintedCall, string?]
  let count = 0
  const steps = [...before, last].flatMap((call) => {
    const numbers = call.map(() => ++count).filter((number) => number <= (course.steps || Infinity))
    return numbers.length > 0 ? [{ text: call.slice(0, numbers.length).join(''), numbers }] : []
  })
  if (steps.length === 1 && !argument)
    return drained((made.startsWith('{') ? `(${made})` : made) + steps[0].text, course)
  const isNamed = made === owner
  const name = argument ?? (isNamed ? made : variableFor(owner))
  const receiver = argument ? '' : name
  const lines = steps.map(({ text, numbers }, index) => {
    if (index === steps.length - 1) return drained(receiver + text, course)
    if (text.startsWith('await ')) return text
    const line = `${numbers.some((number) => course.awaited.includes(number)) ? 'await ' : ''}${receiver}${text}`
    return numbers.some((number) => course.refused.includes(number)) ? `try { ${line} } catch {}` : line
  })
  return [...(isNamed ? [] : [`const ${name} = ${made}`]), ...lines].join('; ')
}
