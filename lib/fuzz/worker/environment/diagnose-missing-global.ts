import { createRequire } from 'node:module'
import type { Fault } from '../../../checks/fault.js'
import { decodeFile } from '../../../files/decode.js'
import { once } from '../../../generate/descriptors/codec.js'
import type { Need } from '../../../targets/kind.js'

const lists = once(() => createRequire(import.meta.url)('globals') as Record<string, Record<string, unknown>>)

const isIn = (list: string, name: string): boolean => Object.hasOwn(lists()[list], name)
const isBrowsers = (name: string): boolean =>
  ['browser', 'serviceworker', 'webextensions'].some((list) => isIn(list, name))

/** A chain of members from a global object, with the call or the member that failed at its end. */
const PLATFORM_CHAIN =
  /(?<![\w$.])(?:window|self|globalThis|navigator|document|(?:local|session)Storage|import\.meta)(?:!?\.[\w$]+)*!?\.?$/

function needsGlobal(name: string): Need {
  const isDom = isBrowsers(name.split('.')[0]) && !('document' in globalThis)
  const reason = isDom
    ? `It needs the browser's ${name}. Install happy-dom or jsdom in the project.`
    : `It needs the global ${name}, which is not defined here. Define it in a --setup module.`
  return { key: `global ${name}`, reason, isDom }
}

/** The members that were being read at a location, if they start from an object of the platform. */
function chainAt(location: string): string | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(location) ?? []
  try {
    const text = decodeFile(file).split('\n')[Number(line) - 1]
    const [word] = /^[\w$]*/.exec(text.slice(Number(column) - 1))!
    const uncast = (text.slice(0, Number(column) - 1) + word).replace(/\((\w+) as [^()]+\)/g, '$1')
    return PLATFORM_CHAIN.exec(uncast)?.[0].replaceAll('!', '')
  } catch {
    return undefined
  }
}

/** What the environment lacks, if an error says so by itself. `declared` are the globals that the project declares. */
export function needNamedBy(
  { message, location }: Pick<Fault, 'message' | 'location'>,
  declared: readonly string[],
): Need | undefined {
  const name = /^ReferenceError: ([\w$]+) is not defined/.exec(message)?.[1]
  if (name)
    return isBrowsers(name) || declared.includes(name) || /^(Deno|Bun)$/.test(name) ? needsGlobal(name) : undefined
  const polyfill = /^TypeError: (Reflect\.\w+Metadata\w*) is not a function/.exec(message)?.[1]
  if (polyfill) return needsGlobal(polyfill)
  const isMissing = /^TypeError: .*(of undefined|is not a (function|constructor))/.test(message)
  const chain = isMissing ? chainAt(location)?.replace(/^(window|self|globalThis)\./, '') : undefined
  const root = chain?.split('.')[0]
  return root && (root === 'import' || isBrowsers(root) || declared.includes(root)) ? needsGlobal(chain!) : undefined
}

/** Leaves out variables that only dependencies read, and those whose absence the code tests for. */
export function mayMatter({ variable }: Need, code: string): boolean {
  if (variable === undefined) return true
  const name = variable.replace(/\W/g, '.')
  const isHandled = new RegExp(`\\b${name}\\b["'\\]]*\\s*(\\?\\?|\\?\\.|[!=]==?|= )`).test(code)
  return !isHandled && new RegExp(`\\b${name}\\b`).test(code)
}
