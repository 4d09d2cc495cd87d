import MagicString from 'magic-string'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Directive, Statement } from 'oxc-parser'
import { parse, startOfBody } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { slashed } from '../../files/sources.js'
import { transpile } from '../../files/transpile.js'
import { lacksInterop } from '../../files/tsc-defaults.js'
import { Tsconfigs } from '../../files/tsconfig.js'
import { cached, groupBy } from '../../generate/shapes/maps.js'
import type { Reference } from '../../reflect/graph/graph.js'
import { HIDDEN_EXPORT, type ModuleNode } from '../../reflect/graph/module-graph.js'
import { type FileProbes, HOOKS } from '../../search/guidance/probes.js'
import { Instrumenter } from './instrument.js'
import { wholeImportsIn } from './whole-imports.js'

/** One file, ready to be bundled either way. */
interface Prepared {
  readonly plain: string
  readonly instrumented: string
  readonly probes: FileProbes
  /** A script that does not ask for strict mode. */
  readonly sloppy: boolean
}

/** Text in place of a stretch of a file. */
export interface Patch {
  readonly file: string
  readonly start: number
  readonly end: number
  readonly text: string
}

/** What the bundler reads files through. */
export type Sources = Pick<PreparedFiles, 'of' | 'tsconfigs'>

/** No module under test is the program's main one. */
const IS_MAIN = /\brequire\.main *[!=]==? *module\b|\bmodule *[!=]==? *require\.main\b/g
/** Where the variables and functions at the top of a module start. */
const startsOf = (statements: readonly (Statement | Directive)[]): number[] =>
  statements.flatMap((statement) => {
    if (statement.type === 'VariableDeclaration' && !statement.declare)
      return statement.declarations.map(({ start }) => start)
    return statement.type === 'FunctionDeclaration' ? statement.start : []
  })

function withMap(text: MagicString, file: string): string {
  if (!text.hasChanged()) return text.original
  return `${text.toString()}\n//# sourceMappingURL=${text.generateMap({ source: pathToFileURL(file).href, hires: 'boundary' }).toUrl()}`
}

/** A patch is applied once, and not at all if it lies within another. */
function applyPatches(text: MagicString, patches: readonly Patch[]): void {
  const distinct = new Map(patches.map((patch) => [JSON.stringify(patch), patch]))
  let done = 0
  for (const { start, end, text: written } of [...distinct.values()].toSorted(
    (a, b) => a.start - b.start || b.end - a.end,
  )) {
    if (start === end) text.appendLeft(start, written)
    else if (start >= done) text.overwrite(start, end, written, { contentOnly: true })
    done = Math.max(done, end)
  }
}

/** Prepares each file once, and numbers the probes of all. */
export class PreparedFiles {
  private readonly files = new Map<string, Prepared>()
  readonly tsconfigs = new Tsconfigs()
  private probeCount = 0

  constructor(
    private readonly rewrites: ModuleNode['rewrites'] = {},
    /** The schemas that their modules keep to themselves, and that types need. */
    private readonly hidden: readonly Reference[] = [],
  ) {}

  get probes(): FileProbes[] {
    return Array.from(this.files.values(), ({ probes }) => probes)
  }

  of(file: string): Prepared {
    return cached(this.files, file, () => this.prepare(file))
  }

  /** The same files with some patches, which leave a file without probes. */
  with(patches: readonly Patch[]): Sources {
    const byFile = groupBy(patches, ({ file }) => file)
    const patched = new Map(Array.from(byFile, ([file, own]) => [file, this.prepare(file, own)]))
    return { tsconfigs: this.tsconfigs, of: (file) => patched.get(file) ?? this.of(file) }
  }

  /**
   * The bundler applies the nearest tsconfig, and none to a file that was found by its suffix. Where that is not the
   * owner, the file is compiled beforehand.
   */
  private withOwnersOptions(code: string, file: string): string {
    const owner = this.tsconfigs.ownerOf(file)
    const isApplied = owner === this.tsconfigs.nearestTo(file) && !owner?.config.compilerOptions?.moduleSuffixes
    return !owner || isApplied ? code : transpile(code, file, this.tsconfigs, { sourcemap: 'inline' })
  }

  private prepare(file: string, patches: readonly Patch[] = []): Prepared {
    // A file's own source map would lead findings to sources that a package does not ship.
    const source = decodeFile(file)
      .replace(/^\/\/# sourceMappingURL=.*$/gm, (line) => ' '.repeat(line.length))
      .replace(IS_MAIN, (test) => String(test.includes('!')).padEnd(test.length))
    const { program, module, errors } = parse(file, source)
    const text = new MagicString(source)
    const owner = this.tsconfigs.ownerOf(file)
    const imports = owner && /\.(c?ts|tsx)$/.test(file) ? wholeImportsIn(program.body) : []
    const rewrites = [
      ...(imports.length > 0 && lacksInterop(owner!) ? imports : []),
      ...(this.rewrites[slashed(file)] ?? []),
    ]
    for (const { start, end, text: written } of rewrites) {
      if (start === end) text.appendLeft(start, written)
      else text.update(start, end, written)
    }
    // In a bundle, each file must still find itself where it is.
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) }
    for (const { start, end } of module.importMetas) text.update(start, end, `${HOOKS}.meta(${JSON.stringify(meta)})`)
    const top = startOfBody(program.body, program.body[0]?.start ?? source.length)
    for (const [name, value] of Object.entries({ __filename: meta.filename, __dirname: meta.dirname })) {
      const isDeclared = new RegExp(`(const|let|var|import)\\s[^=;]*\\b${name}\\b`).test(
        source.replace(/\bdeclare .*/g, ''),
      )
      if (source.includes(name) && !isDeclared) text.appendLeft(top, `;var ${name} = ${JSON.stringify(value)};`)
    }
    const starts = module.hasModuleSyntax && /\.m?tsx?$/.test(file) ? startsOf(program.body) : []
    const hidden = this.hidden.filter((each) => each.module === slashed(file) && starts.includes(each.offset!))
    for (const name of new Set(hidden.map(({ printed }) => printed)))
      text.append(`\nexport { ${name} as ${HIDDEN_EXPORT}${name} }`)
    applyPatches(text, patches)
    const plain = this.withOwnersOptions(withMap(text, file), file)
    const instrumenter = new Instrumenter(text, this.probeCount)
    if (errors.length === 0 && patches.length === 0) instrumenter.visit(program)
    const probes = { file, first: this.probeCount, probes: instrumenter.probes, literals: instrumenter.literals }
    this.probeCount += instrumenter.probes.length
    const sloppy = /\.c?js$/.test(file) && !module.hasModuleSyntax && !/['"]use strict['"]/.test(source)
    return { plain, probes, sloppy, instrumented: this.withOwnersOptions(withMap(text, file), file) }
  }
}
