import { statSync } from 'node:fs'
import { decodeFile } from '../files/decode.js'
import { Imports } from '../files/importers.js'
import type { Hints } from '../generate/shapes/draw.js'
import { everydayText } from '../generate/shapes/text.js'
import { callerOf } from './own-frames.js'

type Literal = string | number

const LIMITS = { files: 30, bytes: 300_000, literals: 200 }
/** How much of the text after a function's name is taken to be that function. */
const BODY = 1500
const COMMENTS_AND_IMPORTS =
  /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*|\b(from|import|require\(|typeof [\w.]+ [!=]==?|Error\()\s*['"`].*/g
const LITERAL =
  /([=<>]=?|case|With\(|includes\(|has\()?\s*(?:(['"`])([^'"`\\\n$]{1,40})\2|(?<![\w$.])(-?\d[\d_]*(?:\.\d+)?)(?![\w.]))/g

/** The literals of some code, those first that it compares with. */
function literalsIn(code: string): Literal[] {
  const found = [...code.replace(COMMENTS_AND_IMPORTS, '').matchAll(LITERAL)]
  return found
    .toSorted((a, b) => Number(!a[1]) - Number(!b[1]))
    .map(([, , , text, digits]) => text ?? Number(digits.replaceAll('_', '')))
}

const imports = new Imports()
const sources = new Map<string, string[]>()

/** The texts of the project's modules that a file imports, the nearest first. */
function importedBy(file: string): string[] {
  const all = new Set([file])
  for (const each of all) for (const imported of imports.of(each)) if (all.size <= LIMITS.files) all.add(imported)
  const isCode = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path) && statSync(path).size <= LIMITS.bytes
  return [...all].slice(1).filter(isCode).map(decodeFile)
}

function modulesOf(caller: Error): string[] {
  const file = callerOf(caller)?.file ?? ''
  try {
    return sources.get(file) ?? sources.set(file, importedBy(file)).get(file)!
  } catch {
    // A file that can't be read only costs its literals.
    return []
  }
}

/**
 * Hints for each run of a property: every other run leans towards one literal, in turn, of the predicate, of the
 * functions that it names, or of the rest of the modules that the test imports.
 */
export function rareInputs(predicate: unknown, caller: Error): (run: number) => Hints | undefined {
  const [code, modules] = [String(predicate), modulesOf(caller)]
  const words = new Set(code.match(/[\w$]+/g))
  const bodies = modules.flatMap((text) =>
    [...text.matchAll(/\b(?:function\*?|const|class) +([\w$]+)/g)]
      .filter(([, name]) => words.has(name))
      .map(({ index }) => text.slice(index, index + BODY).split(/\n(?=export )/)[0]),
  )
  const near = [...new Set([...bodies, code].flatMap(literalsIn))].slice(0, LIMITS.literals)
  const all = [...new Set([...near, ...literalsIn(modules.join('\n'))])].slice(0, LIMITS.literals)
  return (run) => {
    const pool = run % 6 === 5 || near.length === 0 ? all : near
    const [texts, numbers] = [
      pool.filter((each) => typeof each === 'string'),
      pool.filter((each) => typeof each === 'number'),
    ]
    if (run % 2 === 0 || pool.length === 0) return undefined
    const turn = pool === near ? (run >> 1) - Math.floor(run / 6) : Math.floor(run / (near.length === 0 ? 2 : 6))
    const write: Hints['write'] = (draw, min, max) =>
      (draw.chance(0.7) ? texts[turn % texts.length] : draw.pick(texts)) ?? everydayText(draw, min, max)
    return { texts, write, numbers: numbers.length > 0 ? [numbers[turn % numbers.length]] : [] }
  }
}
