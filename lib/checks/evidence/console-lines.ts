import { inspect } from 'node:util'
import { tryOr } from '../../generate/shapes/errors.js'

/** Hears what contained code writes to the console. */
export const logging: { listener?: (method: string, args: readonly unknown[]) => void } = {}

const MAX_LINES = 20
/** No method of a value is called, so that looking changes nothing. */
const PASSIVE = { customInspect: false, breakLength: Infinity, maxArrayLength: 20, maxStringLength: 500 }
/** The frames of an error's stack name the bundle, which each version has for itself. */
const FRAMES = /(\n|\\n) +at [^\n]*/g

const shown = (value: unknown): string => tryOr(() => inspect(value, PASSIVE).replace(FRAMES, ''), '…')

/** The first calls of the console in one run, as text. */
export class ConsoleLines {
  readonly lines: string[] = []

  listen(): void {
    logging.listener = (method, args) => {
      if (this.lines.length < MAX_LINES) this.lines.push(`${method}(${args.map(shown).join(', ')})`)
    }
  }
}
