import { once } from 'node:events'
import { createServer } from 'node:net'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const database = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
await once(database, 'listening')
afterAll(() => void database.close())

const user = project(
  {
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "experimentalDecorators": true } }',
    'node_modules/dep/index.js': 'exports.DepClass = class DepClass { size() { return 1 } }',
    'node_modules/dep/index.d.ts': `export class DepClass { private secret; size(): number }
      export class Settings<T> { private all; get<K extends keyof T>(key: K): T[K] }`,
    'src/a.ts': "import type { Svc } from './b'\nexport const takes = (svc: Svc): number => svc.size()",
    'src/b.ts':
      "import { DepClass } from 'dep'\nexport class Svc { constructor(private dep: DepClass) {} size(): 1 { return this.dep.size() as 1 } }",
    'src/fields.ts': `import { IsEmail, IsIn, IsInt, Length, Max, Min, validateSync } from 'class-validator'
      export class Crate { label!: string; note?: string }
      export const shout = (crate: Crate): string => crate.label.toUpperCase()
      export const noted = (crate: Crate): number => crate.note!.length
      const MOST = 9
      export class Order {
        @IsEmail() email!: string
        @IsInt() @Min(1) @Max(MOST) count!: number
        @IsIn(['a', 'b']) kind!: string
        @Length(2, 3, { each: true }) codes!: string[]
      }
      export const isValid = (order: Order): true => (order instanceof Order && validateSync(order).length === 0) as true`,
    'src/services.ts': `import { connect } from 'node:net'
      import type { Readable, Writable } from 'node:stream'
      import type { Settings } from 'dep'
      const Injectable = () => (_: unknown) => {}
      export class Repository {
        private socket = connect(${database.address().port}, '127.0.0.1')
        async find(id: number): Promise<{ name: string } | null> { return null }
        count(): number { return 0 }
      }
      export class Users {
        constructor(private repository: Repository) {}
        async name(id: number): Promise<string> { return (await this.repository.find(id))!.name }
        has(): boolean { return this.repository.count() > 0 }
      }
      @Injectable() export class Mailer {
        constructor(private settings: Settings<{ host: string; port: number; user: string }>) {}
        greeting(): string { return this.settings['get']('user').trim() }
        address(): string { return this.settings.get('host').trim() + this.settings.get('port').toFixed() }
      }
      interface Type<T> extends Function { new (): T }
      export const make = (type: Type<{ id: number }>): string => new type().id.toFixed()
      export async function copy(from: Readable, to: Writable, more: NodeJS.ReadableStream, web: WritableStream<string>): Promise<void> { await web.getWriter().write(''); for await (const chunk of from) to.write(chunk); more.pause() }`,
  },
  ['class-validator'],
)
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzz('src', '--runs', '200')))

test.each(['takes', 'Svc.size', 'shout', 'isValid', 'Users.has', 'Mailer.address', 'make', 'copy'])(
  '%s is called, and passes',
  (name) => {
    expect(by[name]).toMatchObject({ status: 'passed', findings: [] })
  },
)

test('a key that a stand-in has no answer for discards the call', () => {
  expect(by['Mailer.greeting']).toMatchObject({ findings: [], reason: expect.stringContaining('has no user') })
})

test('a finding shows only the fields and the methods that it needs', () => {
  expect([by.noted, by['Users.name']].flatMap(callsOf)).toEqual([
    'noted(Object.assign(new Crate(), { label: "" }))',
    'new Users(Object({ find: () => Promise.resolve(null) })).name(0)',
  ])
})

test('a stand-in is stored and replayed, and never takes the place of the target', async () => {
  expect(callsOf((await user.json('replay')).by['Users.name'])).toEqual(callsOf(by['Users.name']))
  expect(by['Repository.count']).toMatchObject({ calls: 0, reason: expect.stringContaining('--allow net') })
})

test('what a module starts as it loads stays idle, and an add-on blocks only its callers', async () => {
  const started = await project({
    'node_modules/addon/index.js': "module.exports = require('./addon.node')",
    'node_modules/addon/addon.node': '',
    'a.ts': `import { createServer } from 'node:net'
      import { Worker } from 'node:worker_threads'
      import addon from 'addon'
      const server = createServer().listen(0, '127.0.0.1')
      new Worker('', { eval: true }).on('error', () => {}).unref()
      export const isIdle = (): false => server.listening as false
      export const hash = (text: string): string => addon.hash(text)`,
  }).fuzz('a.ts', '--runs', '5')
  expect([started.by.isIdle, started.by.hash]).toMatchObject([
    { status: 'passed', findings: [] },
    { status: 'inconclusive', reason: expect.stringContaining('--allow spawn') },
  ])
})

test('steps that each take a while are no hang', async () => {
  const slow = await project({
    'a.ts': `const wait = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)
      export class Seeds { run(): void { wait(40) } }`,
  }).fuzz('a.ts', '--runs', '15', '--timeout', '150ms')
  // A sequence that was cut off counts as refused.
  expect(slow.by['Seeds.run'].rejected).toBeGreaterThan(0)
  expect(slow.by['Seeds.run'].findings).toEqual([])
})
