import { existsSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { project } from '../support/project.js'

const methods = Array.from({ length: 40 }, (_, index) => `step${index}<T>(value: T): Server<[State, T]>`)

const user = project({
  'tsconfig.json': `{ "compilerOptions": { "strict": true, "target": "esnext", "module": "preserve",
    "jsx": "react-jsx", "jsxImportSource": "markup" } }`,
  'node_modules/markup/package.json': '{ "name": "markup" }',
  'node_modules/markup/jsx-runtime.js': `exports.Fragment = 'fragment'
    exports.jsx = exports.jsxs = (tag, props) => ({ tag, props })`,
  'node_modules/markup/jsx-runtime.d.ts': `export namespace JSX {
      type Element = string & { isSafe: true }
      interface IntrinsicElements { p: {} }
    }`,
  'node_modules/kit/package.json': '{ "name": "kit", "main": "index.js" }',
  'node_modules/kit/index.js': `const names = new Set()
    exports.register = (name) => { if (names.has(name)) throw new Error('taken'); names.add(name); return name }
    exports.reply = (text) => new Headers().onlyElsewhere(text)
    exports.initial = (words) => words[0].slice(0, 1)`,
  'node_modules/kit/index.d.ts': `export function register(name: string): string
    export function reply(text: string): string
    export function initial(words: string[]): string
    export interface Server<State = {}> { port: number; ${methods.join('; ')} }`,
  'src/views.tsx': `import type { JSX } from 'markup/jsx-runtime'
    export const line = (text: string) => <p>{text}</p>
    export const lines = (texts: string[]) => ({ all: texts.map((text) => <p>{text}</p>) })
    export const forged = (): JSX.Element => ({ tag: 'p' }) as never`,
  'src/results.ts': `type Client = { base: string; ping: () => number }
    export const client = (base: string): Client => Object.assign(Object.create(new Proxy({}, { get: () => () => 1 })), { base })
    export const halfClient = (base: string): Client => Object.assign(Object.create(new Proxy({}, {})), { base })
    export const shout = (word?: string): string => word?.toUpperCase() as string
    export const whisper = (word?: string): string => word?.toLowerCase() as string
    export const sizesOf = (row: { sizes: '[1]' | '{}' }): { sizes: number[] } => ({ sizes: JSON.parse(row.sizes) })`,
  'src/results.test.ts': `import { shout, whisper } from './results'
    const silence = shout()
    expect(silence).toBeUndefined()
    expect(whisper('A')).not.toBeUndefined()`,
  'src/crashes.ts': `import { readFileSync } from 'node:fs'
    import { gunzipSync } from 'node:zlib'
    import { initial, reply } from 'kit'
    export const greet = (name: string): string => reply(name)
    export const badge = (words: string[]): string => initial(words)
    export const stamp = (text: string): string => readFileSync('stamp.txt', 'utf8') + text
    export const unpack = (bytes: Uint8Array): number => gunzipSync(bytes).length
    export const keyOf = (text: string) => crypto.subtle.importKey('raw', Buffer.from(text), 'AES-CBC', false, ['encrypt'])
    export function put(rows: { id: number }[], value: any): number {
      if (value === undefined) {
        return rows[0].id
      }
      return 0
    }
    export function sizeOf(value: any): unknown {
      if (value === null) return 0
      return value.size
    }`,
  'src/log.ts': `import { createWriteStream, mkdirSync } from 'node:fs'
    mkdirSync('journal')
    export const stream = createWriteStream('journal.txt')`,
  'src/loading.ts': `import { mkdirSync } from 'node:fs'
    import { register, type Server } from 'kit'
    import { stream } from './log'
    const table = register('parcels')
    export const first = (id: string): string => table + id
    export const second = (id: string): string => (stream.write(id), id + table)
    export const third = (): void => void mkdirSync('later')
    export const portOf = (server: Server): string => String(server.port)`,
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzzHere('src', { save: false, runs: 200 })))

test.each([
  ['a value of JSX', 'line'],
  ['such values within a result', 'lines'],
  ['a member that a proxy gives', 'client'],
  ['a module that registers with a dependency', 'first'],
  ['that module when it loads again, and writes to its log', 'second'],
  ["a framework's object", 'portOf'],
])('%s passes', (_, name) => expect(by[name]).toMatchObject({ status: 'passed', findings: [] }))

test.each([
  ['a value that only looks like JSX', 'forged'],
  ['a member that a proxy does not give', 'halfClient'],
  ['a missing result that no test expects', 'whisper'],
  ['a crash in a dependency that some inputs avoid', 'badge'],
  ['a crash in the branch for an absent value of type any', 'put'],
])('%s is an error', (_, name) => expect(by[name].findings[0]).toMatchObject({ severity: 'error' }))

test.each([
  ['shout', 'Its own tests expect'],
  ['sizesOf', 'JSON of another shape'],
  ['keyOf', 'A built-in refused'],
  ['unpack', 'A built-in refused'],
  ['sizeOf', 'where the type is any'],
])('%s gets a warning: %s', (name, because) =>
  expect(by[name].findings).toMatchObject([{ severity: 'warning', because: expect.stringContaining(because) }]),
)

test.each([
  ['greet', 'a dependency fails at kit'],
  ['stamp', 'It needs the file stamp.txt'],
  ['third', '--allow write'],
])('%s is inconclusive: %s', (name, reason) =>
  expect(by[name]).toMatchObject({ status: 'inconclusive', findings: [], reason: expect.stringContaining(reason) }),
)

test('nothing is written while a module loads', () =>
  expect(['journal', 'journal.txt', 'later'].filter((name) => existsSync(user.path(name)))).toEqual([]))

describe('slow calls', () => {
  const slow = project({
    'slow.ts': `import { pbkdf2 } from 'node:crypto'
      import { stat } from 'node:fs/promises'
      export const stretch = () => new Promise((resolve) => pbkdf2('a', 'b', 20_000_000, 8, 'sha1', resolve))
      export const poll = async (): Promise<void> => { for (;;) await stat('.') }
      export const rest = (): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700)`,
  })
  const run = async (name: string) =>
    (await slow.fuzzHere('slow.ts', { only: [name], save: false, runs: 1, timeout: 200 })).by[name]

  test.each([
    ['work in the thread pool', 'stretch'],
    ['a call that takes as long whatever its input', 'rest'],
  ])('%s is no hang', async (_, name) =>
    expect(await run(name)).toMatchObject({ findings: [], reason: 'Every call was slow. Raise --timeout.' }),
  )

  test('a loop that keeps starting such work is one', async () =>
    expect((await run('poll')).findings).toMatchObject([{ check: 'hang' }]))
})
