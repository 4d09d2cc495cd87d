import { createRequire } from 'node:module'
import { dirname, isAbsolute, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { constants, Script } from 'node:vm'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import type { Frame } from '../../../checks/evidence/frames.js'
import { withJsxNoted } from '../../../checks/evidence/jsx-values.js'
import { once } from '../../../generate/descriptors/codec.js'
import { tryOr } from '../../../generate/shapes/errors.js'
import { HOOKS, ProbeTable } from '../../../search/guidance/probes.js'
import { Tracer } from '../../../search/guidance/tracer.js'
import type { Bundle } from '../../compile/bundle.js'

/** What Vite gives `import.meta.env` in a test. */
const VITE_VARIABLES = { MODE: 'test', DEV: true, PROD: false, SSR: false, BASE_URL: '/' }

function viteEnvironment(): object {
  const own = { ...process.env, ...VITE_VARIABLES }
  return new Proxy(own, { get: (_, name): unknown => Reflect.get(name in own ? own : process.env, name) })
}

export interface Instance {
  readonly tracer: Tracer
  /** Runs a module, if it has not run yet, and gives its exports. */
  readonly load: (module: string) => Promise<unknown>
}

/** The decorator that the compiler writes for `emitDecoratorMetadata`. Without a polyfill it does nothing. */
const metadata = (key: string, value: unknown): unknown =>
  (Reflect as { metadata?: (key: string, value: unknown) => unknown }).metadata?.(key, value) ?? (() => undefined)

/** A class that is imported only as a type has no value. */
function classOf(read: () => unknown): unknown {
  return tryOr(() => read() ?? Object, Function)
}

let count = 0

/** A dependency may import styles and images too, which a bundler would take care of. */
export function ignoreAssets(): void {
  const { extensions } = createRequire(import.meta.url)
  for (const ending of ['.css', '.scss', '.less', '.svg', '.png']) extensions[ending] = () => undefined
}

/** A compiled bundle. Each instance of it has its own module state, so no target sees what another one did. */
export class Executable {
  readonly table: ProbeTable
  /** It lies beside the module, since some dependencies resolve names from the file that calls them. */
  private readonly name: string
  private readonly map: () => TraceMap
  private readonly run: (hooks: object, require: NodeJS.Require) => void
  private readonly require: NodeJS.Require

  constructor({ code, map, strict, probes }: Bundle, module: string) {
    const folder = isAbsolute(module) ? dirname(module) : process.cwd()
    this.name = join(folder, `arbitype-bundle-${++count}.js`)
    const source = `(function (${HOOKS}, require) {${strict ? '"use strict";' : ''}\n${code}\n})`
    const options = {
      filename: this.name,
      lineOffset: -1,
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    }
    this.run = new Script(source, options).runInThisContext() as Executable['run']
    this.table = new ProbeTable(probes)
    this.map = once(() => new TraceMap(map, new URL('/', pathToFileURL(process.cwd())).href))
    this.require = createRequire(this.name)
  }

  instantiate(shared?: Tracer): Instance {
    const modules = new Map<string, () => Promise<unknown>>()
    const env = once(viteEnvironment)
    const meta = (facts: object): object => ({ ...facts, env: env() })
    const tracer = Object.assign(shared ?? new Tracer(this.table), {
      modules,
      meta,
      metadata,
      classOf,
      require: (file: string): unknown => withJsxNoted(this.require(file)),
    })
    this.run(tracer, this.require)
    return { tracer, load: (module) => modules.get(module)!() }
  }

  /** Loads a file of a dependency, if there is one. */
  dependency(file: string | undefined): unknown {
    return file === undefined ? undefined : this.require(file)
  }

  readonly locate = ({ file, line, column }: Frame): string | undefined => {
    if (file !== this.name) return undefined
    const found = originalPositionFor(this.map(), { line, column: column - 1 })
    const isSource =
      found.source?.startsWith('file:') &&
      !/^file:\/+(<stdin>|(entry|required|imported|whole|asset|runner):)/.test(found.source)
    return isSource ? `${fileURLToPath(found.source!)}:${found.line}:${found.column! + 1}` : undefined
  }
}
