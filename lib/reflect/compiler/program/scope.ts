import { existsSync } from 'node:fs'
import { dirname } from 'node:path'
import { type ClassDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import type { Checker, Program, Symbol, Type } from 'typescript/sync'
import { decodeFile } from '../../../files/decode.js'
import { isTestFile } from '../../../files/sources.js'
import { once } from '../../../generate/descriptors/codec.js'
import { tryOr } from '../../../generate/shapes/errors.js'
import type { Reference } from '../../graph/graph.js'
import { byDeclaration, exportsOf } from './exports.js'
import { withMemory } from './prefetch.js'
import { declarationOf, isPlatformPath, symbolKey } from './symbols.js'
import { Uses } from './uses.js'

/** A class, and the type that it extends or implements. */
interface Heir {
  readonly symbol: Symbol
  readonly base: Type
}

/** A function, by what names it in any program of the same files. */
export interface Producer {
  readonly file: string
  readonly key: string
  readonly reference: Reference
}

export interface ScopeRules {
  /** Whether a file is part of the code under test. */
  readonly owns: (path: string) => boolean
  /** Classes and enums that the inputs export, by declaration. */
  readonly exported: ReadonlyMap<string, Reference>
  /** By the declaration of a type, the exported functions that return it. */
  readonly producers?: ReadonlyMap<string, readonly Producer[]>
  /** By the declaration of a type that is state, the exported functions that take it. */
  readonly operations?: ReadonlyMap<string, readonly Producer[]>
  /** Whether stand-ins may replace what can't be built. A package's declarations hide members that its code reads. */
  readonly standIns?: boolean
  /** For a class that needs no import, because the code that uses the graph is in its file. */
  readonly local?: (symbol: Symbol) => Reference | undefined
}

const HERITAGE = /\bclass\b[^{;]*\b(extends|implements)\b|\bclass\b.*\b(extends|implements)\b/

/** Knows the classes of one program: where each can be imported from, and which extend or implement a type. */
export class Scope {
  readonly checker: Checker
  /** The file being read, which may be a test, or not on disk. */
  importer: string | undefined
  private readonly exported = new Map<string, Map<string, Reference>>()
  private heirs: Map<string, Heir[]> | undefined

  constructor(
    readonly program: Program,
    readonly rules: ScopeRules,
  ) {
    this.checker = withMemory(program.getProject().checker)
  }

  private exportsBy(module: string, symbol: () => Symbol | undefined, from?: string): Map<string, Reference> {
    if (!this.exported.has(module)) {
      const found = symbol()
      this.exported.set(module, byDeclaration(found ? exportsOf(this.checker, found, { module, from }) : []))
    }
    return this.exported.get(module)!
  }

  /** The texts of the program's files, apart from the platform's. */
  readonly otherTexts = once(() =>
    this.program
      .getSourceFileNames()
      .filter((file) => !isPlatformPath(file))
      .toSorted()
      .map((file) => [file, textOf(file)] as const),
  )

  /** The texts of the source files under test. */
  readonly ownTexts = once(() =>
    this.program
      .getSourceFileNames()
      .filter((file) => !isPlatformPath(file) && this.rules.owns(file) && !/\.(d\.[cm]?ts|json)$/.test(file))
      .toSorted()
      .map((file) => [file, textOf(file)] as const),
  )

  readonly uses = once(
    () =>
      new Uses(
        this.checker,
        this.ownTexts().flatMap(([file]) => (isTestFile(file) ? [] : (this.program.getSourceFile(file) ?? []))),
      ),
  )

  /** A dependency's class is imported the way that some file of the project imports it. */
  private throughImports(symbol: Symbol, path: string): Reference | undefined {
    const name = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? ''
    const importers = this.ownTexts()
      .filter(([, text]) => text.includes(name.split('/')[0].replace('@', '')))
      .map(([file]) => file)
    for (const file of new Set([...importers, this.importer ?? []].flat())) {
      for (const specifier of (this.program.getSourceFile(file)?.imports ?? []) as readonly (Node & {
        text: string
      })[]) {
        // A package may pass on what those of its own scope declare, as `vue` does with `@vue/…`.
        const root = specifier.text.split('/')[0]
        if (!(path.includes(`/${root}/`) || path.includes(`/@${root}/`)) || specifier.text.startsWith('.')) continue
        const all = this.exportsBy(specifier.text, () => this.checker.getSymbolAtLocation(specifier), dirname(file))
        if (all.has(symbolKey(symbol))) return all.get(symbolKey(symbol))
      }
    }
    return undefined
  }

  /** Whether a file is on disk, or in the program in place of one. */
  hasFile(path: string): boolean {
    return existsSync(path) || this.program.getSourceFile(path) !== undefined
  }

  locate(symbol: Symbol): Reference | undefined {
    const file = declarationOf(symbol)?.getSourceFile()
    const key = symbolKey(symbol)
    if (!file) return undefined
    if (file.isDeclarationFile) return this.rules.exported.get(key) ?? this.throughImports(symbol, file.fileName)
    const own = (): Map<string, Reference> =>
      this.exportsBy(file.fileName, () => this.checker.getSymbolOfSourceFile(file.fileName))
    return this.rules.local?.(symbol) ?? own().get(key) ?? this.rules.exported.get(key)
  }

  private readonly symbolsByFile = new Map<string, Map<string, Symbol>>()

  producersOf(type: Symbol, table = this.rules.producers): { symbol: Symbol; reference: Reference }[] {
    return (table?.get(symbolKey(type)) ?? []).flatMap(({ file, key, reference }) => {
      if (!this.symbolsByFile.has(file)) {
        const module = this.checker.getSymbolOfSourceFile(file)
        const all = module ? exportsOf(this.checker, module, { module: file }) : []
        this.symbolsByFile.set(file, new Map(all.map(({ symbol }) => [symbolKey(symbol), symbol])))
      }
      const symbol = this.symbolsByFile.get(file)!.get(key)
      return symbol ? [{ symbol, reference }] : []
    })
  }

  private findHeirs(): Map<string, Heir[]> {
    const heirs = new Map<string, Heir[]>()
    const visit = (node: Node): void => {
      const { name, heritageClauses = [] } = node as ClassDeclaration
      if (node.kind === SyntaxKind.ModuleDeclaration || node.kind === SyntaxKind.ModuleBlock) node.forEachChild(visit)
      if (node.kind !== SyntaxKind.ClassDeclaration) return
      for (const clause of [...heritageClauses].flatMap(({ types }) => [...types])) {
        const base = this.checker.getTypeAtLocation(clause)
        const [symbol, ancestor] = [this.checker.getTypeAtLocation(name ?? node)?.getSymbol(), base?.getSymbol()]
        if (symbol && base && ancestor)
          heirs.set(symbolKey(ancestor), [...(heirs.get(symbolKey(ancestor)) ?? []), { symbol, base }])
      }
    }
    for (const file of this.program.getSourceFileNames()) {
      const isCandidate =
        !isPlatformPath(file) && this.rules.owns(file) && (!isTestFile(file) || file === this.importer)
      if (isCandidate && HERITAGE.test(textOf(file))) this.program.getSourceFile(file)?.forEachChild(visit)
    }
    return heirs
  }

  /** The classes that name a type in their `extends` or `implements`. */
  heirsOf(symbol: Symbol): readonly Heir[] {
    return (this.heirs ??= this.findHeirs()).get(symbolKey(symbol)) ?? []
  }
}

export function textOf(file: string): string {
  return tryOr(() => decodeFile(file), '')
}
