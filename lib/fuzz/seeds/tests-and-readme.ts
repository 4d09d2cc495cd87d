import { statSync } from 'node:fs'
import { globSync } from 'tinyglobby'
import { type AnyNode, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { once } from '../../generate/descriptors/codec.js'
import type { Seed, TargetNode } from '../../reflect/graph/module-graph.js'
import { callsInCode } from './calls-in-code.js'

/** Keeps the first items of a list, and leaves a note if that cuts it short. */
export type UpTo = <T>(all: readonly T[], limit: number, what: string) => T[]

type Calls = ReturnType<typeof callsInCode>

const CODE = '{ts,tsx,mts,cts,js,jsx,mjs,cjs}'
const FILES = [`**/*.{test,spec}.${CODE}`, `**/{test,tests,__tests__}/**/*.${CODE}`, '{README,readme,Readme}.md']
const LIMITS = { files: 3000, bytes: 500_000, filesPerTarget: 50, seeds: 500 }

const wordOf = ({ name, reference }: TargetNode): string =>
  name === 'default'
    ? reference.printed
    : name
        .replace(/\.constructor$/, '')
        .split('.')
        .at(-1)!

/** Each block of a page is parsed alone, since some are no valid code. */
function programsIn(file: string, text: string): AnyNode[] {
  if (!file.endsWith('.md')) return [parse(file, text).program]
  const blocks = text.matchAll(/^```(?:[jt]sx?|javascript|typescript)\b.*\n([^]*?)^```/gm)
  return Array.from(blocks, ([, code]) => parse('block.tsx', code).program)
}

/** The calls that a package's tests and README make. A file is read once, and parsed when it names a target. */
export class TestsAndReadme {
  private readonly byHome = new Map<string, { text: string; calls: () => Calls[] }[]>()

  private naming(target: TargetNode, home: string): { calls: () => Calls[] }[] {
    if (!this.byHome.has(home)) {
      const files = globSync(FILES, { cwd: home, absolute: true, ignore: ['**/node_modules/**', '**/dist/**'] })
      const small = files
        .toSorted()
        .slice(0, LIMITS.files)
        .filter((file) => statSync(file).size <= LIMITS.bytes)
      const read = small.map((file) => ({ file, text: decodeFile(file) }))
      this.byHome.set(
        home,
        read.map(({ file, text }) => ({ text, calls: once(() => programsIn(file, text).map(callsInCode)) })),
      )
    }
    const owner = target.name
      .split('.')[0]
      .replace(/^default$/, wordOf(target))
      .toLowerCase()
    return this.byHome
      .get(home)!
      .filter(({ text }) => text.includes(wordOf(target)) && text.toLowerCase().includes(owner))
  }

  /** A target's calls in its own examples, and with a `home` in the files of that package. */
  seedsOf(target: TargetNode, examples: readonly AnyNode[], home: string | undefined, upTo: UpTo): Seed[] {
    const files = upTo(
      home === undefined ? [] : this.naming(target, home),
      LIMITS.filesPerTarget,
      'test files that call it',
    )
    const all = [...examples.map(callsInCode), ...files.flatMap(({ calls }) => calls())].flatMap(
      (calls) => calls.get(wordOf(target)) ?? [],
    )
    const telling = all.filter(
      ({ args, before = [], next, gives }) => Object.keys(args).length + before.length > 0 || next || gives,
    )
    const distinct = new Map<string, Seed>()
    for (const { gives, ...call } of telling) {
      const key = JSON.stringify(call)
      if (gives || !distinct.has(key)) distinct.set(key, gives ? { ...call, gives } : call)
    }
    return upTo([...distinct.values()], LIMITS.seeds, 'calls in its tests and examples')
  }
}
