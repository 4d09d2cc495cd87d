import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type Frame, framesOf } from '../checks/evidence/frames.js'
import { slashed } from '../files/sources.js'

const pathOf = (file: string): string => slashed(file.startsWith('file:') ? fileURLToPath(file) : file)

// From a stack, which works in the CommonJS build too.
const OWN_FOLDER = dirname(pathOf(framesOf(new Error('here'))[0]?.file ?? '/'))

/** The position of a frame, if it is neither ours, a dependency's, nor Node's. */
export function locate({ file, line, column }: Frame): string | undefined {
  const path = pathOf(file)
  const isOthers = /^node:|^evalmachine|\/node_modules\//.test(path) || dirname(path) === OWN_FOLDER
  return isOthers ? undefined : `${path}:${line}:${column}`
}

/** The frame that called one of the helpers. */
export function callerOf(caller: Error): Frame | undefined {
  const frames = framesOf(caller).map((frame) => ({ ...frame, file: pathOf(frame.file).replace(/\?.*/, '') }))
  return frames.find(({ file }) => dirname(file) !== OWN_FOLDER && !file.startsWith('node:'))
}

/** An error whose stack is that of the test's own call, which an asynchronous run has long left. */
export function errorFrom(caller: Error, message: string, options?: ErrorOptions): Error {
  const error = new Error(message, options)
  const frames = (caller.stack ?? '')
    .split('\n')
    .filter((line) => /^ +at /.test(line) && !slashed(line).includes(`${OWN_FOLDER}/`))
  return Object.assign(error, { stack: [`Error: ${message}`, ...frames].join('\n') })
}
