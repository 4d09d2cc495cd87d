import { printValue } from '../../generate/shapes/print.js'

export interface Frame {
  readonly file: string
  readonly line: number
  readonly column: number
}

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

export const isOverflow = (error: Error): boolean => String(error.message).includes('Maximum call stack')

/** The first frame of an error that lies in the user's own source. */
export function locationOf(error: Error, locate: (frame: Frame) => string | undefined): string | undefined {
  const frames = framesOf(error)
  if (!isOverflow(error)) return frames.reduce<string | undefined>((found, frame) => found ?? locate(frame), undefined)
  // The stack runs out at any frame. The ones that repeat are the recursion.
  const all = frames.flatMap((frame) => locate(frame) ?? [])
  const repeated = all.filter((each, index) => all.indexOf(each) !== index)
  return repeated.toSorted()[0] ?? all[0]
}

export function describeThrown(thrown: unknown): string {
  const { message, name } = Object(thrown) as Partial<Error>
  const text = typeof message === 'string' ? `${name ?? 'Error'}: ${message}` : printValue(thrown, 20)
  return text.replace(/\s+/g, ' ')
}
