import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, isAbsolute, join } from 'node:path'
import { shownPath } from '../files/sources.js'
import { groupBy } from '../generate/shapes/maps.js'
import { clip, printText, printValue, showable } from '../generate/shapes/print.js'
import type { Json } from '../generate/shapes/stored.js'

interface TestCase {
  readonly module: string
  readonly target: string
  readonly call: string
  readonly message: string
  readonly input: Json
  readonly law?: string
  /** For a change: what the call does now. */
  readonly pinned?: Readonly<Record<string, string>>
  /** What it would pin has a mask in place of a secret. */
  readonly isMasked?: boolean
}

function titleOf({ call, law, pinned }: TestCase): string {
  const claim = pinned ? Object.values(pinned)[0] : law?.split(':')[0]
  return printText(claim === undefined ? clip(call, 200) : `${clip(call, 200)}: ${clip(claim, 60)}`)
}

const helperOf = ({ pinned }: TestCase): string => (pinned ? 'expectBehaviour' : 'expectFixed')

function printCase(each: TestCase): string {
  const more = each.pinned ?? each.law
  return [
    `// ${showable(each.message).replace(/\s+/g, ' ')}`,
    `test(${titleOf(each)}, { timeout: 60_000 }, () =>`,
    `  ${helperOf(each)}(source, ${printText(each.target)}, ${printValue(each.input)}${more ? `, ${printValue(more)}` : ''}))`,
  ].join('\n')
}

function printFile(module: string, cases: readonly TestCase[]): string {
  const source = isAbsolute(module)
    ? `new URL(${printText(`./${encodeURIComponent(basename(module))}`)}, import.meta.url)`
    : printText(module)
  const head = [
    `// Each case makes its call in a child process, and passes ${cases[0].pinned ? 'while it does what is pinned' : 'once the call is fixed or refused'}.`,
    `import { ${helperOf(cases[0])} } from "arbitype/node"`,
    'import { test } from "vitest"',
    '',
    `const source = ${source}`,
  ]
  return `${[head.join('\n'), ...cases.map(printCase)].join('\n\n')}\n`
}

/** Writes a test file beside each module. No file is ever changed: findings that none has yet go into a new one. */
export function writeTests(given: readonly TestCase[], cwd: string, warn: (message: string) => void): string[] {
  for (const { call } of given.filter(({ isMasked }) => isMasked))
    warn(`No test was written for ${clip(call, 200)}, since what it would pin holds a secret.`)
  // One call may show several hunks.
  const keyOf = (each: TestCase): string => `${each.module} ${printCase(each)}`
  const all = [...new Map(given.filter(({ isMasked }) => !isMasked).map((each) => [keyOf(each), each])).values()]
  return [...groupBy(all, ({ module }) => module)].flatMap(([module, cases]) => {
    const stem = isAbsolute(module) ? module.replace(/\.\w+$/, '') : join(cwd, module.replace(/\W+/g, '-'))
    const pathOf = (number: number): string =>
      `${stem}.arbitype${number > 1 ? `-${number}` : ''}.test.${/\.[cm]?jsx?$/.test(module) ? 'mjs' : 'ts'}`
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
