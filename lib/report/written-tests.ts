import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, isAbsolute, join } from 'node:path'
import { shownPath } from '../files/sources.js'
import { clip, printText, printValue, showable } from '../generate/shapes/print.js'
import type { Json } from '../generate/shapes/stored.js'

interface TestCase {
  readonly module: string
  readonly target: string
  readonly call: string
  readonly message: string
  readonly input: Json
  readonly law?: string
}

const titleOf = ({ call, law }: TestCase): string => printText(clip(law ? `${call}: ${law.split(':')[0]}` : call, 200))

function printCase(each: TestCase): string {
  return [
    `// ${showable(each.message).replace(/\s+/g, ' ')}`,
    `test(${titleOf(each)}, { timeout: 60_000 }, () =>`,
    `  expectFixed(source, ${printText(each.target)}, ${printValue(each.input)}${each.law ? `, ${printText(each.law)}` : ''}))`,
  ].join('\n')
}

function printFile(module: string, cases: readonly TestCase[]): string {
  const source = isAbsolute(module)
    ? `new URL(${printText(`./${encodeURIComponent(basename(module))}`)}, import.meta.url)`
    : printText(module)
  const head = [
    '// Each case makes its call in a child process, and passes once the call is fixed or refused.',
    'import { expectFixed } from "arbitype/node"',
    'import { test } from "vitest"',
    '',
    `const source = ${source}`,
  ]
  return `${[head.join('\n'), ...cases.map(printCase)].join('\n\n')}\n`
}

/** Writes a test file beside each module. No file is ever changed: findings that none has yet go into a new one. */
export function writeTests(all: readonly TestCase[], cwd: string): string[] {
  return [...new Set(all.map(({ module }) => module))].flatMap((module) => {
    const stem = isAbsolute(module) ? module.replace(/\.\w+$/, '') : join(cwd, module.replace(/\W+/g, '-'))
    const pathOf = (number: number): string =>
      `${stem}.arbitype${number > 1 ? `-${number}` : ''}.test.${/\.[cm]?jsx?$/.test(module) ? 'mjs' : 'ts'}`
    let cases = all.filter((each) => each.module === module)
    let number = 1
    for (; existsSync(pathOf(number)); number++) {
      // A formatter may have changed the quotes and the spacing.
      const bare = (text: string): string => text.replace(/[\s"'`\\]/g, '')
      const text = bare(readFileSync(pathOf(number), 'utf8'))
      cases = cases.filter((each) => !text.includes(bare(titleOf(each))))
    }
    if (cases.length === 0) return []
    writeFileSync(pathOf(number), printFile(module, cases), { flag: 'wx' })
    return [shownPath(pathOf(number), cwd)]
  })
}
