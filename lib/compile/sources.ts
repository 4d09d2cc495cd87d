import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import MagicString from 'magic-string'
import { type FileProbes, HOOKS } from '../guidance/probes.js'
import { Instrumenter } from './instrument.js'
import { parse, startOfBody } from './syntax.js'

/** One file, ready to be bundled either way. */
interface Prepared {
  readonly plain: string
  readonly instrumented: string
  readonly probes: FileProbes
  /** A script that does not ask for strict mode. */
  readonly sloppy: boolean
}

function withMap(text: MagicString, file: string): string {
  if (!text.hasChanged()) return text.original
  return `${text.toString()}\n//# sourceMappingURL=${text.generateMap({ source: pathToFileURL(file).href, hires: 'boundary' }).toUrl()}`
}

/** Prepares each file once, and numbers the probes of all. */
export class Sources {
  private readonly files = new Map<string, Prepared>()
  private probeCount = 0

  get probes(): FileProbes[] {
    return Array.from(this.files.values(), ({ probes }) => probes)
  }

  of(file: string): Prepared {
    return this.files.get(file) ?? this.files.set(file, this.prepare(file)).get(file)!
  }

  private prepare(file: string): Prepared {
    // A file's own source map would lead findings to sources that a package does not ship.
    const source = readFileSync(file, 'utf8')
      .replace(/^\uFEFF/, '')
      .replace(/^\/\/# sourceMappingURL=.*$/gm, '')
    const { program, module, errors } = parse(file, source)
    const text = new MagicString(source)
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
    const plain = withMap(text, file)
    const instrumenter = new Instrumenter(text, this.probeCount)
    if (errors.length === 0) instrumenter.visit(program)
    const probes = { file, first: this.probeCount, probes: instrumenter.probes, literals: instrumenter.literals }
    this.probeCount += instrumenter.probes.length
    const sloppy = /\.c?js$/.test(file) && !module.hasModuleSyntax && !/['"]use strict['"]/.test(source)
    return { plain, probes, sloppy, instrumented: withMap(text, file) }
  }
}
