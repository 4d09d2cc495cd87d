import { isObject } from '../../generate/descriptors/codec.js'
import { clip, printValue } from '../../generate/shapes/print.js'
import { isConstructed, isEngineClass } from '../../checks/evidence/deliberate.js'
import { type Effect, type Outcome, REJECTED } from './outcome.js'

export interface Frame {
  readonly file: string
  readonly line: number
  readonly column: number
}

export interface Judge {
  /** The position of a frame in the user's own source, if it lies there. */
  readonly locate: (frame: Frame) => string | undefined
  /** For a fault that has no frame of the user's. */
  readonly fallback: string
  readonly expected: readonly string[]
  /** The target is called while a component is being rendered. */
  readonly renders?: boolean
}

/** Thrown in place of ending the process. */
export class Exit extends Error {}

const PARSERS =
  /^(SyntaxError|URIError|InvalidCharacterError): |Invalid (URL|language tag|time zone|currency code)|Incorrect locale|without null bytes/
const MAX_MESSAGE = 300

export function framesOf(error: unknown): Frame[] {
  const { stack, message } = Object(error) as Partial<Error>
  if (typeof stack !== 'string') return []
  // A message may hold generated text that looks like frames.
  const start = typeof message === 'string' && stack.includes(message) ? stack.indexOf(message) + message.length : 0
  return Array.from(
    stack.slice(start).matchAll(/^ +at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/gm),
    ([, file, line, column]) => ({
      file,
      line: Number(line),
      column: Number(column),
    }),
  )
}

function locationOf(error: Error, { locate, fallback }: Judge): string {
  const frames = framesOf(error)
  if (!String(error.message).includes('Maximum call stack'))
    return frames.reduce<string | undefined>((found, frame) => found ?? locate(frame), undefined) ?? fallback
  // The stack runs out at any frame. The ones that repeat are the recursion.
  const all = frames.flatMap((frame) => locate(frame) ?? [])
  return all.filter((each, index) => all.indexOf(each) !== index).toSorted()[0] ?? all[0] ?? fallback
}

function isAccident(error: Error & { code?: unknown }, { locate }: Judge): boolean {
  if (isConstructed(error)) return false
  if (isEngineClass(error) || error.code === 'ERR_ASSERTION' || 'syscall' in error) return true
  if (error.name === 'AbortError' || error.name === 'TimeoutError') return false
  if (error.name !== 'AssertionError' && error.code === undefined) return false
  // A DOMException's stack starts in its own constructor, whoever made it.
  const top = framesOf(error).find(({ file }) => !file.endsWith('/domexception'))
  return (
    top !== undefined && (error.name === 'AssertionError' ? locate(top) === undefined : top.file.startsWith('node:'))
  )
}

/** By a convention of UI libraries, a function named `useThing` works only while a component is being rendered. */
const hookIn = ({ stack }: Error): string | undefined =>
  /^ +at (?:\S+\.)?(use[A-Z]\w*) .*[\\/]node_modules[\\/]/m.exec(String(stack))?.[1]

/** The effect that Node's permission model refused. */
function deniedEffect({ code, permission }: Error & { code?: unknown; permission?: unknown }): Effect | undefined {
  if (code !== 'ERR_ACCESS_DENIED' || typeof permission !== 'string') return undefined
  return permission.startsWith('File') ? 'write' : permission === 'Net' ? 'net' : 'spawn'
}

export function describeThrown(thrown: unknown): string {
  const { message, name } = Object(thrown) as Partial<Error>
  const text = typeof message === 'string' ? `${name ?? 'Error'}: ${message}` : printValue(thrown, 20)
  return text.replace(/\s+/g, ' ')
}

/** What a thrown value means: a refusal on purpose, or a fault. */
export function judgeThrown(thrown: unknown, judge: Judge): Outcome {
  if (!isObject(thrown)) return REJECTED
  const error = thrown as unknown as Error
  if (error instanceof Exit)
    return {
      is: 'fault',
      fault: { kind: 'exit', severity: 'error', message: error.message, location: locationOf(error, judge) },
    }
  const effect = deniedEffect(error)
  if (effect) return { is: 'blocked', effect }
  const hook = judge.renders ? undefined : hookIn(error)
  if (hook) return { is: 'rejected', why: `It calls ${hook}, which works only while a component is being rendered.` }
  if (!isAccident(error, judge)) return REJECTED
  const message = `${error.name}: ${error.message}`
  if (judge.expected.some((expected) => message.includes(expected))) return REJECTED
  // The file system, like a parser, refuses input that the code only passed on.
  const isPassedOn = PARSERS.test(message) || 'syscall' in error
  const because = isPassedOn ? 'A built-in refused input that the code only passed on.' : undefined
  const severity = isPassedOn ? 'warning' : 'error'
  return {
    is: 'fault',
    fault: {
      kind: 'crash',
      severity,
      because,
      message: clip(message, MAX_MESSAGE),
      location: locationOf(error, judge),
    },
  }
}
