import type { TargetNode } from '../../reflect/graph/module-graph.js'
import { isIdentifier } from '../../generate/shapes/print.js'
import type { PrintedCall } from '../../reflect/graph/inputs.js'
import type { Course } from '../../checks/check.js'

function drained(expression: string, { drained: how }: Course): string {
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

function printSequence(printed: string, trace: Course, target: TargetNode): string {
  const [made, before, last] = JSON.parse(printed) as [string, PrintedCall[], PrintedCall]
  let count = 0
  const steps = [...before, last].flatMap((call) => {
    const numbers = call.map(() => ++count).filter((number) => number <= (trace.steps || Infinity))
    return numbers.length > 0 ? [{ text: call.slice(0, numbers.length).join(''), numbers }] : []
  })
  if (steps.length === 1) return drained((made.startsWith('{') ? `(${made})` : made) + steps[0].text, trace)
  const isNamed = made === target.reference.printed
  const name = isNamed ? made : variableFor(target.reference.printed)
  const lines = steps.map(({ text, numbers }, index) => {
    if (index === steps.length - 1) return drained(name + text, trace)
    const line = `${numbers.some((number) => trace.awaited.includes(number)) ? 'await ' : ''}${name}${text}`
    return numbers.some((number) => trace.refused.includes(number)) ? `try { ${line} } catch {}` : line
  })
  return [...(isNamed ? [] : [`const ${name} = ${made}`]), ...lines].join('; ')
}

/** In the words of Testing Library. `args` come with their brackets. */
const renderings = {
  component: (name: string, args: string): string =>
    `render(createElement(${args.endsWith('>()') || args === '()' ? name : `${name}, ${args.slice(args.indexOf('(') + 1, -1)}`}))`,
  hook: (name: string, args: string): string => `renderHook(() => ${name}${args}).result.current`,
}

/** Source text for an input, up to the step that the trace reached. An empty trace gives the whole input. */
export function printCall(printed: string, trace: Course, target: TargetNode, isRendered: boolean): string {
  const isSequence = Array.isArray((JSON.parse(printed) as unknown[])[1])
  if (isSequence) return printSequence(printed, trace, target)
  const calls = (JSON.parse(printed) as PrintedCall).slice(0, trace.steps || undefined)
  if (isRendered) return renderings[target.rendered!](target.reference.printed, calls[0]) + calls.slice(1).join('')
  return drained(`${target.callable.form === 'new' ? 'new ' : ''}${target.reference.printed}${calls.join('')}`, trace)
}
