import { dirname, isAbsolute, join, parse } from 'node:path'
import { build, type BuildFailure, type Plugin } from 'esbuild'
import { packageFolder, shownPath } from '../../files/sources.js'
import { loaderOf } from '../../files/transpile.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { Reference } from '../../reflect/graph/graph.js'
import { type FileProbes, HOOKS } from '../../search/guidance/probes.js'
import { KINDS } from '../../targets/index.js'
import { assets } from './assets.js'
import { entriesInto } from './cycles.js'
import { externals } from './externals.js'
import { ownersPaths } from './owners-paths.js'
import type { Sources } from './prepared.js'
import { moduleSuffixes } from './suffixes.js'
import { TEST_RUNNER, testRunner } from './test-runner.js'
import { wholeImports } from './whole-imports.js'

/** A script that hands `HOOKS.modules` a loader for each module, by the module's name. */
export interface Bundle {
  readonly code: string
  readonly map: string
  readonly strict: boolean
  readonly probes: readonly FileProbes[]
  /** The modules by which to enter the one under test, best first. */
  readonly entries: readonly string[]
  /** The files that it was made of, and those of dependencies that it loads. */
  readonly files: readonly string[]
}

export interface BundleRequest {
  /** The first is the module under test. */
  readonly modules: readonly Pick<Reference, 'module' | 'from'>[]
  readonly aliases: Readonly<Record<string, string>>
  readonly cwd: string
  /** The folder whose dependencies serve a copy of a package that has none of its own. */
  readonly lender?: string
}

function reasonOf(error: unknown, cwd: string): string {
  const [first] = (error as Partial<BuildFailure>).errors ?? []
  if (!first?.location || first.location.file === '<stdin>') return first?.text ?? messageOf(error)
  return `${first.text} (${shownPath(join(parse(cwd).root, first.location.file), cwd)}:${first.location.line})`
}

/** The file that one of the bundler's inputs is, or stands for. */
function filesBehind(name: string, root: string): string[] {
  if (!/^(\w{2,}:|<)/.test(name)) return [join(root, name)]
  const found = /^required:(.*[\\/].*)\.cjs$/.exec(name) ?? /^asset:(.*)\?(?:raw|inline)\.js$/.exec(name)
  return found?.slice(1).filter(isAbsolute) ?? []
}

/** Compiles modules into plain JavaScript. The worker can't: under Node's permission model no compiler runs. */
export async function bundle(
  { modules, aliases, cwd, lender = cwd }: BundleRequest,
  sources: Sources,
  variant: 'plain' | 'instrumented',
): Promise<Bundle> {
  const [main] = modules
  const { root } = parse(cwd)
  const files = new Set<string>()
  const tsconfig = isAbsolute(main.module) ? sources.tsconfigs.ownerOf(main.module) : undefined
  const options = tsconfig?.config.compilerOptions ?? {}
  const folder = isAbsolute(main.module) ? dirname(main.module) : cwd
  const hasRuntime =
    options.jsxImportSource !== undefined ||
    KINDS.some(({ jsxRuntime }) => jsxRuntime !== undefined && packageFolder(jsxRuntime, folder) !== undefined)
  const origins = new Map(modules.map(({ module, from = cwd }) => [module, from]))
  const entries: Plugin = {
    name: 'entries',
    setup(plugin) {
      plugin.onResolve({ filter: /^entry:/ }, ({ path }) => ({ path: path.slice(6), namespace: 'entry' }))
      // The main module is bundled even if it is a package, so it is resolved like any import, from where it is used.
      plugin.onLoad({ filter: /.*/, namespace: 'entry' }, ({ path }) => ({
        contents: `export const load = () => import(${JSON.stringify(path)})`,
        resolveDir: isAbsolute(path) ? dirname(path) : origins.get(path),
      }))
      plugin.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, ({ path }) => {
        files.add(path)
        return { contents: sources.of(path)[variant], loader: loaderOf(path) }
      })
    },
  }
  const lines = [...origins.keys()].map(
    (module, index) =>
      `import { load as load${index} } from ${JSON.stringify(`entry:${module}`)}; ${HOOKS}.modules.set(${JSON.stringify(module)}, load${index})`,
  )
  try {
    const { outputFiles, metafile } = await build({
      stdin: { contents: lines.join('\n'), resolveDir: cwd },
      plugins: [
        entries,
        ...(modules.some(({ module }) => module === TEST_RUNNER) && isAbsolute(main.module) ? [testRunner()] : []),
        wholeImports(),
        assets(),
        moduleSuffixes(tsconfig),
        ownersPaths(sources.tsconfigs),
        externals(isAbsolute(main.module) ? undefined : packageFolder(main.module, cwd), options, lender),
      ],
      conditions: options.customConditions ?? (options.moduleResolution === 'bundler' ? undefined : []),
      jsx: hasRuntime ? 'automatic' : undefined,
      metafile: true,
      absWorkingDir: root,
      outfile: join(root, 'bundle.js'),
      alias: { ...aliases },
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      target: `node${process.versions.node}`,
      sourcemap: 'external',
      sourcesContent: false,
      keepNames: true,
      ignoreAnnotations: true,
      logLevel: 'silent',
    })
    const ways = isAbsolute(main.module) ? entriesInto(main.module, metafile) : [main.module]
    const unknown = ways.filter((module) => !origins.has(module)).map((module) => ({ module }))
    if (unknown.length > 0)
      return await bundle({ modules: [...modules, ...unknown], aliases, cwd, lender }, sources, variant)
    const prepared = [...files].toSorted().map((file) => sources.of(file))
    const [map, code] = ['.map', '.js'].map((end) => outputFiles.find(({ path }) => path.endsWith(end))!.text)
    return {
      code,
      entries: ways,
      files: Object.keys(metafile.inputs).flatMap((name) => filesBehind(name, root)),
      map,
      strict: !prepared.some(({ sloppy }) => sloppy),
      probes: variant === 'plain' ? [] : prepared.map(({ probes }) => probes),
    }
  } catch (error) {
    throw new Error(reasonOf(error, cwd), { cause: error })
  }
}
