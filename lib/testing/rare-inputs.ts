import { statSync } from 'node:fs'
import { decodeFile } from '../files/decode.js'
import { Imports } from '../files/importers.js'
import { isCode } from '../files/sources.js'
import type { Hints } from '../generate/shapes/draw.js'
import { tryOr } from '../generate/shapes/errors.js'
import { memoized } from '../generate/shapes/maps.js'
import { everydayText } from '../generate/shapes/text.js'
import { asHints, literalsIn } from '../generate/text/literals.js'
import { callerOf } from './own-frames.js'

const LIMITS = { files: 30, bytes: 300_000, literals: 200 }
/** How much of the text after a function's name is taken to be that function. */
const BODY = 1500
const NO_INPUTS = /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*|\b(from|import|require\(|typeof [\w.]+ [!=]==?|Error\()\s*['"`].*/g

const comparedFirst = (code: string): (string | number)[] =>
  literalsIn(code.replace(NO_INPUTS, ''))
    .filter(({ value, isComputed }) => typeof value === 'number' || (!isComputed && /^.{1,40}$/.test(value)))
    .toSorted((a, b) => Number(b.isCompared) - Number(a.isCompared))
    .map(({ value }) => value)

/** Texts such as `${` and `}` mark off a part of an input, and are seldom the whole of one. */
const MARK = /^[^\p{L}\p{N}]{1,3}$/u
const ENCLOSING_SHARE = 0.5

const imports = new Imports()

/** The texts of the project's modules that a file imports, the nearest first. */
const importedBy = memoized((file: string): string[] => {
  const all = new Set([file])
  for (const each of all) for (const imported of imports.of(each)) if (all.size <= LIMITS.files) all.add(imported)
  const isSmallCode = (path: string): boolean => isCode(path) && statSync(path).size <= LIMITS.bytes
  return [...all].slice(1).filter(isSmallCode).map(decodeFile)
})

/**
 * Hints for each run of a property: every other run leans towards one literal, in turn, of the predicate, of the
 * functions that it names, or of the rest of the modules that the test imports.
 */
export function rareInputs(predicate: unknown, caller: Error): (run: number) => Hints | undefined {
  const code = String(predicate)
  const file = callerOf(caller)?.file ?? ''
  // A file that can't be read only costs its literals.
  const modules = tryOr(() => importedBy(file), [])
  const words = new Set(code.match(/[\w$]+/g))
  const bodies = modules.flatMap((text) =>
    [...text.matchAll(/\b(?:function\*?|const|class) +([\w$]+)/g)]
      .filter(([, name]) => words.has(name))
      .map(({ index }) => text.slice(index, index + BODY).split(/\n(?=export )/)[0]),
  )
  const near = [...new Set([...bodies, code].flatMap(comparedFirst))].slice(0, LIMITS.literals)
  const all = [...new Set([...near, ...comparedFirst(modules.join('\n'))])].slice(0, LIMITS.literals)
  return (run) => {
    const pool = run % 6 === 5 || near.length === 0 ? all : near
    const { texts, numbers } = asHints(pool)
    if (run % 2 === 0 || pool.length === 0) return undefined
    const turn = pool === near ? (run >> 1) - Math.floor(run / 6) : Math.floor(run / (near.length === 0 ? 2 : 6))
    const marks = texts.filter((text) => MARK.test(text))
    const write: Hints['write'] = (draw, min, max) => {
      const text = draw.chance(0.7) ? texts[turn % texts.length] : draw.pick(texts)
      if (!marks.includes(text) || !draw.chance(ENCLOSING_SHARE)) return text ?? everydayText(draw, min, max)
      // The mark that closes is most often the next one in the source.
      const closing = (draw.chance(0.5) && marks[marks.indexOf(text) + 1]) || draw.pick(marks)
      return text + everydayText(draw, 0, max) + closing
    }
    return { texts, write, numbers: numbers.length > 0 ? [numbers[turn % numbers.length]] : [] }
  }
}
