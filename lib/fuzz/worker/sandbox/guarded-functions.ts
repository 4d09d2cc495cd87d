import { EventEmitter } from 'node:events'
import { builtinModules, createRequire } from 'node:module'
import { Writable } from 'node:stream'
import { tryOr } from '../../../generate/shapes/errors.js'
import type { Effect } from '../../../search/calls/outcome.js'

/** Functions of one object that have an effect. */
export interface Guard {
  readonly effect: Effect
  readonly holder: object
  readonly names: RegExp
  /** Whether a call with these arguments is harmless. */
  readonly allows?: (...args: unknown[]) => boolean
  /** Takes the function's place while a module loads, for what modules start in the background and don't wait for. */
  readonly idle?: (self: unknown, args: unknown[], refuse: () => never) => unknown
}

type Exports = Record<string, { prototype: object } & Record<string, { prototype: object }>>

const load = createRequire(import.meta.url)

/**
 * These only compute or read, or have their effects through a guarded module: `http` connects through `net`, and
 * `cluster`, `repl` and `test` spawn and write through `child_process` and `fs`.
 */
const HARMLESS = new Set(
  `assert assert/strict async_hooks buffer cluster console constants diagnostics_channel dns/promises domain events
  fs/promises http http2 https inspector/promises path path/posix path/win32 perf_hooks punycode querystring readline
  readline/promises repl sea stream stream/consumers stream/promises stream/web string_decoder sys test test/reporters
  timers timers/promises tls tty url util util/types vm zlib`.split(/\s+/),
)
/** Node 20 and 22 leave this out of `builtinModules`. */
const UNLISTED = ['node:sqlite']

const WRITES =
  /^(appendFile|l?ch(mod|own)|f(chmod|chown|truncate|utimes)|copyFile|cp|(sym)?link|l?utimes|mkdir|mkdtemp\w*|rename|rm|rmdir|truncate|unlink|writeFile|writev?|createWriteStream|writer|Utf8Stream)(Sync)?$/
const EVERY_NAME = /^/

function callBack(_: unknown, args: unknown[]): void {
  const done = args.at(-1)
  if (typeof done === 'function') queueMicrotask(() => Reflect.apply(done, undefined, [null]))
}

/** A file that is never opened, and drops what is written to it. */
function idleStream(_: unknown, [path]: unknown[]): Writable {
  const stream = new Writable({ write: (_chunk, _encoding, done): void => done() })
  queueMicrotask(() => stream.emit('open', -1))
  queueMicrotask(() => stream.emit('ready'))
  return Object.assign(stream, { path, bytesWritten: 0, close: (done?: () => void) => void stream.end(done) })
}

function fileGuards(fs: Exports): Guard[] {
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants as unknown as Record<string, number>
  const isOutput = (file: unknown): boolean => file === 1 || file === 2
  const isReading = (_file: unknown, flags: unknown): boolean =>
    typeof flags === 'number'
      ? !(flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC))
      : typeof flags !== 'string' || /^[rs]+$/.test(flags)
  const writes = [fs, fs.promises].flatMap((holder): Guard[] => [
    { effect: 'write', holder, names: WRITES, allows: isOutput },
    { effect: 'write', holder, names: /^open(Sync)?$/, allows: isReading },
  ])
  // Modules set up their folders and logs as they load, and most of their functions need neither.
  const setUp = { effect: 'write', names: /^(mkdir|writeFile|appendFile)(Sync)?$/, allows: isOutput } as const
  return [
    ...writes,
    { ...setUp, holder: fs, idle: callBack },
    { ...setUp, holder: fs.promises, idle: () => Promise.resolve() },
    { ...setUp, holder: fs, names: /^createWriteStream$/, idle: idleStream },
  ]
}

/** A handle that was opened for reading can still change its file's times, mode and owner. */
export const handleGuard = (holder: object): Guard => ({ effect: 'write', holder, names: WRITES })

const only =
  (effect: Effect, names: RegExp) =>
  (holder: object): Guard[] => [{ effect, holder, names }]

/** A thread that never starts, such as the one that a logger would write from. */
function idleThread(): object {
  const nothing = (): undefined => undefined
  return Object.assign(new EventEmitter(), { postMessage: nothing, ref: nothing, unref: nothing, terminate: nothing })
}

/** Packages ask programs about the machine as they load, and go on without those that are not installed. */
function missingProgram(_: unknown, [program]: unknown[], refuse: () => never): object {
  const [, , , caller = ''] = String(new Error().stack).split('\n')
  if (!/[\\/]node_modules[\\/]/.test(caller)) refuse()
  const error = Object.assign(new Error(`spawnSync ${String(program)} ENOENT`), { code: 'ENOENT' })
  return { error, pid: 0, status: null, signal: null, output: null, stdout: null, stderr: null }
}

/** A native add-on that is not loaded. Only the targets that call into it are blocked. */
function idleAddOn(_: unknown, [module]: unknown[], refuse: () => never): void {
  const member: object = new Proxy(function () {}, {
    get: (own, key): unknown =>
      typeof key === 'symbol' || key in own || key === 'then' ? Reflect.get(own, key) : member,
    apply: refuse,
    construct: refuse,
  })
  Object.assign(module as object, { exports: member })
}

/** The built-in modules that have effects. The permission model stops some of them too, but does not say who tried. */
const guardsByModule: Record<string, ((exports: Exports) => Guard[]) | undefined> = {
  fs: fileGuards,
  // A database in memory can attach a file, so none is opened.
  sqlite: only('write', /^(Database\w*|backup)$/),
  trace_events: only('write', /^createTracing$/),
  v8: only('write', /^(writeHeapSnapshot|setHeap\w+NearHeapLimit|setFlagsFromString|takeCoverage)$/),
  module: only('spawn', /^register$/),
  child_process: (exports) => [
    { effect: 'spawn', holder: exports, names: /^(spawn|fork|exec(File)?(Sync)?)$/ },
    { effect: 'spawn', holder: exports, names: /^spawnSync$/, idle: missingProgram },
    { effect: 'spawn', holder: exports.ChildProcess.prototype, names: /^spawn$/ },
  ],
  worker_threads: (holder) => [{ effect: 'spawn', holder, names: /^Worker$/, idle: idleThread }],
  wasi: only('spawn', /^WASI$/),
  crypto: only('spawn', /^setEngine$/),
  os: only('spawn', /^setPriority$/),
  process: (exports) => [
    {
      effect: 'spawn',
      holder: exports,
      names: /^(_?kill|execve|_debugProcess|set(e?[ug]id|groups)|initgroups)$/,
    },
    { effect: 'spawn', holder: exports, names: /^dlopen$/, idle: idleAddOn },
    { effect: 'write', holder: exports.report, names: /^writeReport$/ },
  ],
  inspector: only('net', /^(open|waitForDebugger)$/),
  net: (exports) => [
    { effect: 'net', holder: exports, names: /^(_createServerHandle|BoundSocket)$/ },
    { effect: 'net', holder: exports.Socket.prototype, names: /^connect$/ },
    { effect: 'net', holder: exports.Server.prototype, names: /^(listen|_listen2)$/, idle: (server) => server },
    { effect: 'net', holder: globalThis, names: /^fetch$/ },
  ],
  dgram: (exports) => [
    { effect: 'net', holder: exports, names: /^_createSocketHandle$/ },
    { effect: 'net', holder: exports.Socket.prototype, names: /^(bind|connect|send|add\w*Membership)/ },
  ],
  dns: (dns) =>
    [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype].flatMap(
      only('net', /^(lookup|resolve|reverse)/),
    ),
}

function exportsOf(name: string): Exports | undefined {
  // What this process can't load, no target can.
  return tryOr(() => load(`node:${name}`) as Exports)
}

/** Guards for every built-in module of this Node. One that is not known counts as native code, and is blocked whole. */
export function allGuards(): Guard[] {
  const names = new Set([...builtinModules, ...UNLISTED].map((name) => name.replace(/^node:/, '')))
  return [...names]
    .filter((name) => !HARMLESS.has(name) && !/^_(http|stream|tls)_/.test(name))
    .flatMap((name) => {
      const exports = exportsOf(name)
      return exports ? (guardsByModule[name] ?? only('spawn', EVERY_NAME))(exports) : []
    })
}
