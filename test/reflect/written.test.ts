// Types as people write them. Each row is a type, and a test of its values that does not go through arbitype.
import { beforeAll, describe, expect, test } from 'vitest'
import { project, TSX, VITEST } from '../support/project.js'

const HEAD = `import * as t from 'io-ts'
import * as tt from 'io-ts-types'
import * as D from 'io-ts/lib/Decoder.js'
import * as C from 'io-ts/lib/Codec.js'
import * as z from 'zod'
import * as v from 'valibot'
import { Schema as S, Option as O, Duration, HashMap, Exit } from 'effect'
import { pipe } from 'fp-ts/lib/function.js'
import type { Option } from 'fp-ts/lib/Option.js'
import { type Newtype, prism } from 'newtype-ts'
import type { PositiveInteger } from 'newtype-ts/lib/PositiveInteger.js'
import { DateTime } from 'luxon'
import type { Unloaded } from './unloaded.js'
`

const MODELS = `${HEAD}
export const Seat = t.type({ row: t.Int })
export type Seat = t.TypeOf<typeof Seat>
export const User = z.strictObject({ age: z.int().min(18), email: z.email(), home: z.object({ zip: z.string().length(4) }), nick: z.string().min(3).optional() })
export type User = z.infer<typeof User>
export const Stay = z.object({ from: z.int(), to: z.int() }).refine(({ from, to }) => from < to)
export interface Stay extends z.infer<typeof Stay> {}
export interface Booked extends Stay { guest: string }
const Hidden = z.object({ n: z.int().min(5), day: z.iso.date().transform((text) => new Date(text)) })
export type Hidden = z.output<typeof Hidden>
export type HiddenInput = z.input<typeof Hidden>
const schemas = { code: z.string().length(3) }
type Out<Schema extends z.ZodType> = z.output<Schema>
export type Code = Out<typeof schemas.code>
export type Indexed = (typeof Seat)['_A']
export const Small = v.object({ n: v.pipe(v.number(), v.maxValue(3)) })
export type Small = v.InferOutput<typeof Small>
export const Named = S.Struct({ name: S.NonEmptyString })
export interface Named extends S.Schema.Type<typeof Named> {}
export interface Tree { size: number; kids: Tree[] }
export const TreeC: t.Type<Tree> = t.recursion('Tree', () => t.type({ size: t.refinement(t.number, Number.isInteger), kids: t.array(TreeC) }))
export const Wallet = z.object({ hex: z.custom<\`0x\${string}\`>(), n: z.int().min(1) })
export type Wallet = z.infer<typeof Wallet>

type Flat<T> = T extends string | number | undefined ? T : T extends Array<infer U> ? Array<Flat<U>> : { [K in keyof T]: Flat<T[K]> }
export const Scores = z.object({ all: z.array(z.int().min(1)), by: z.record(z.string(), z.int().min(1)), note: z.string() })
export type Scores = Flat<z.infer<typeof Scores>>

export const Cmd = z.discriminatedUnion('name', [z.object({ name: z.literal('mail'), data: z.email() }), z.object({ name: z.literal('id'), data: z.uuid() }), z.object({ name: z.literal('send'), data: z.object({ text: z.string().optional() }) })])
export type Cmd = z.infer<typeof Cmd>
export const Signals = z.object({ done: z.tuple([z.string()]) })
export class Relay<T> { constructor(public last: T) {} on(): void {} }
export interface Job extends Relay<z.infer<typeof Signals>> { start(): void }
export type Parser = z.ZodType<Pos>

export const Open = z.looseObject({ type: z.literal('a'), id: z.string().min(2) })
type Props<Schema extends z.ZodType> = Omit<z.input<Schema>, 'type'>
export type OpenProps = Props<typeof Open>

export enum Colour { Red = 'RED', Blue = 'BLUE' }
export enum Status { Ok = 200, Gone = 410 }
export const StatusC: t.Type<Status> = t.keyof(Status as any) as any
export class Two<A, B> { constructor(readonly a: A, readonly b: B) {} static same<A>(x: A): Two<A, A> { return new Two(x, x) } }
const Loose = z.looseObject({ meta: z.string().optional() })
export const Closed = Loose.strict()
export type Closed = { [K in keyof z.infer<typeof Closed> as Exclude<K, 'id'>]: z.infer<typeof Closed>[K] }
type Ref<Kind extends string = string> = \`ref-\${Kind}\` & { readonly Ref: unique symbol }
export const isRef = (value: unknown): value is Ref => typeof value === 'string' && /^ref-\\d+$/.test(value)
export type Link = Ref
const enumOf = <E,>(values: object, name: string) => {
  const is = (value: unknown): value is E => Object.values(values).includes(value)
  return new t.Type<E>(name, is, (value, context) => (is(value) ? t.success(value) : t.failure(value, context)), t.identity)
}
const patterned = <Tag,>(source: string) => {
  const pattern = new RegExp(source)
  const is = (value: unknown): value is string & { kind: Tag } => typeof value === 'string' && pattern.test(value)
  return new t.Type(\`text like \${source}\`, is, (value, context) => (is(value) ? t.success(value) : t.failure(value, context)), t.identity)
}
export const Paint = t.type({ colour: enumOf<Colour>(Colour, 'Colour'), tin: patterned<'tin'>('^T\\\\d{4}$'), litres: t.Int })
export type Paint = t.TypeOf<typeof Paint>

interface SkuBrand { readonly Sku: unique symbol }
export type Sku = t.Branded<string, SkuBrand>
export const SkuC = t.brand(t.string, (text): text is Sku => /^[A-Z]{3}$/.test(text), 'Sku')
export type Email = string & { readonly __brand: 'Email' }
export function isEmail(text: string): text is Email { return /^\\w+@\\w+$/.test(text) }
export interface Metres extends Newtype<{ readonly Metres: unique symbol }, number> {}
export type Even = Newtype<{ readonly Even: unique symbol }, number>
export const evens = prism<Even>((n) => n % 2 === 0)
export const Ranged = pipe(D.struct({ low: D.number, high: D.number }), D.refine((each): each is { low: number; high: number } => each.low < each.high, 'Ranged'))
export type Ranged = D.TypeOf<typeof Ranged>
export const Line = C.struct({ sku: C.fromDecoder(D.fromGuard(SkuC, 'Sku')), qty: pipe(C.number, C.refine((n): n is number => n > 0, 'qty')) })
export type Line = C.TypeOf<typeof Line>

export type Point = { x: number }
export function Point(x: number): Point { return { x } }
/** @minimum 1 @maximum 9 */
export type Pos = number
/** @integer */
export type Whole = number
export interface Paged<T> { items: T[]; first: T; total: number }
export type Pair<A, B> = { left: A[]; right: B }
type Unit = (typeof UNITS)[number]
const UNITS = ['Years','Year','Yrs','Yr','Y','Weeks','Week','W','Days','Day','D','Hours','Hour','Hrs','Hr','H','Minutes','Minute','Mins','Min','M','Seconds','Second','Secs','Sec','s','Milliseconds','Millisecond','Msecs','Msec','Ms'] as const
export type Span = \`\${number}\${Unit | Uppercase<Unit> | Lowercase<Unit>}\`
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
export class Stop { constructor(public next: Stop | null = null) {} }
export type Many = \`\${'a' | 'b'}\${Digit}\${Digit}\${Digit}\${Digit}\`
export interface Wide { ${Array.from({ length: 100 }, (_, outer) => `f${outer}?: { ${Array.from({ length: 100 }, (_, inner) => `g${inner}: 'v${outer}.${inner}'`).join('; ')} }`).join('\n')} }
`

const FILES = {
  'models.ts': MODELS,
  'unloaded.ts': `import { Stop } from './models.js'
    export class Unloaded { constructor(private stop: Stop) {} holds() { return this.stop instanceof Stop } }`,
}

type Row = [type: string, each: string, some?: string]

const ROWS: Record<string, Row[]> = {
  'what only looks like a source of a type is left alone': [
    ['m.Closed', 'm.Closed.safeParse(x).success'],
    ['m.Status', 'x === 200 || x === 410'],
    ['m.Two<string, number>', 'typeof x.a === "string" && typeof x.b === "number"'],
    ['{ codec: t.Type<typeof m.Seat> }', 'typeof x.codec.decode === "function"'],
  ],
  'a callback gives the same symbol at each call': [['{ tag: () => symbol }', 'x.tag() === x.tag()']],
  'a schema behind a type has the last word': [
    ['m.Seat', 'm.Seat.is(x)'],
    ['m.User', 'm.User.safeParse(x).success', '"nick" in x'],
    ['m.Stay', 'x.from < x.to'],
    ['m.Link', 'm.isRef(x)'],
    ['m.Booked', 'x.from < x.to && typeof x.guest === "string"'],
    ['m.Hidden', 'x.n >= 5 && x.day instanceof Date'],
    ['m.HiddenInput', 'x.n >= 5 && x.day.length === 10'],
    ['m.Code', 'x.length === 3'],
    ['m.Indexed', 'm.Seat.is(x)'],
    ['m.Small', 'x.n <= 3'],
    ['m.Named', 'x.name !== ""'],
    ['m.Tree', 'm.TreeC.is(x)', 'x.kids.length > 0'],
    ['m.Wallet', 'x.hex.startsWith("0x") && x.n >= 1'],
    ['m.Paint', 'm.Paint.is(x)', 'x.colour === "BLUE"'],
    ['m.Ranged', 'x.low < x.high'],
    ['m.Line', 'm.SkuC.is(x.sku) && x.qty > 0'],
  ],
  'and over the types that are made from it': [
    ['Pick<m.User, "age" | "home">', 'x.age >= 18 && x.home.zip.length === 4 && !("email" in x)'],
    ['Omit<m.Hidden, "n">', 'x.day instanceof Date && x.day.getUTCHours() === 0'],
    ['Partial<m.User>', '(x.age ?? 18) >= 18', '!("age" in x)'],
    ['Required<m.User>', 'x.nick.length >= 3'],
    ['m.User["email"]', 'x.includes("@")'],
    ['m.User & { admin: boolean }', 'x.age >= 18 && "admin" in x'],
    ['m.User & { age: 30 | 3 }', 'x.age === 30'],
    ['m.Paged<m.Stay>', '[x.first, ...x.items].every(({ from, to }) => from < to)'],
    ['Option<m.Code>', 'x._tag === "None" || x.value.length === 3', 'x._tag === "Some"'],
    ['ReturnType<typeof m.Stay.parse>', 'x.from < x.to'],
    [
      '[cmd: m.Cmd, stay?: m.Stay, ...more: m.Pos[]]',
      'm.Cmd.safeParse(x[0]).success && (!x[1] || x[1].from < x[1].to) && x.slice(2).every((n) => n >= 1)',
      'x.length > 2',
    ],
    ['Extract<m.Cmd, { name: "mail" | "send" }>', 'm.Cmd.safeParse(x).success'],
    ['m.Job', 'typeof x.start === "function" && typeof x.on === "function"'],
    ['m.Parser', 'x instanceof z.ZodType && typeof x.parse(null) === "number"'],
    ['m.OpenProps', 'x.id.length >= 2'],
    ['Omit<z.input<typeof m.Open>, "type">', 'x.id.length >= 2'],
    [
      'Omit<m.Scores, "note">',
      '[...x.all, ...Object.values(x.by)].every((n) => n >= 1) && !("note" in x)',
      'x.all.length > 1',
    ],
  ],
  'brands and newtypes': [
    ['t.Int', 'Number.isInteger(x)'],
    ['{ id: tt.UUID; name: tt.NonEmptyString }', 'tt.UUID.is(x.id) && x.name !== ""'],
    ['m.Sku', 'm.SkuC.is(x)'],
    ['m.Email[]', 'x.every(m.isEmail)', 'x.length > 1'],
    ['m.Even', 'x % 2 === 0', 'x > 2'],
    ['PositiveInteger', 'Number.isInteger(x) && x > 0'],
  ],
  'an alias keeps its constraints': [
    ['{ [k: string]: m.Pos }', 'Object.values(x).every(isPos)', 'Object.keys(x).length > 0'],
    ['Record<"a" | "b", m.Pos>', 'isPos(x.a) && isPos(x.b)'],
    ['Partial<Record<m.Colour, m.Pos[]>>', 'Object.values(x).flat().every(isPos)', 'x.RED?.length > 0'],
    ['`v${m.Pos}.${m.Whole}`', '/^v[1-9][.\\d]*\\.-?\\d+$/.test(x)', 'x > "v8"'],
    ['m.Pos & m.Whole', 'isPos(x) && Number.isInteger(x)'],
    ['{ a: number } & { a: m.Pos; b: string }', 'isPos(x.a)'],
    ['Record<"a", m.Pos> & { b: number }', 'isPos(x.a)', 'x.b < 0'],
    ['m.Paged<m.Pos>', '[x.first, ...x.items].every(isPos)', 'x.total < 0'],
    ['m.Pair<m.Pos, m.Whole>', 'x.left.every(isPos) && Number.isInteger(x.right)', 'x.right < 0'],
  ],
  "Effect's data types": [
    [
      'O.Option<m.Pos>[]',
      'x.every((each) => O.isOption(each) && isPos(O.getOrElse(each, () => 1)))',
      'x.some(O.isSome) && x.some(O.isNone)',
    ],
    ['HashMap.HashMap<string, m.Pos>', 'HashMap.isHashMap(x) && HashMap.every(x, isPos)', 'HashMap.size(x) > 1'],
    ['Exit.Exit<m.Pos, string>', 'Exit.isExit(x)', 'Exit.isFailure(x)'],
    ['Duration.Duration', 'Duration.isDuration(x)', 'Duration.toMillis(x) > 1000'],
  ],
  'no part of a type is lost': [
    ['m.Point', 'typeof x.x === "number"'],
    [
      '{ [k: string]: string } & { v?: string | number }',
      'Object.values(x).every((each) => typeof each === "string")',
      '"v" in x',
    ],
    ['m.Span', '/^-?[\\d.]+[a-z]+$/i.test(x)', '/YEARS$/.test(x)'],
    ['m.Many', '/^[ab]\\d{4}$/.test(x)', 'x > "b9"'],
    [
      'm.Wide',
      'Object.values(x).every((each) => Object.keys(each).length === 100)',
      'Object.keys(x).some((key) => key > "f9")',
    ],
    ['m.Stop', 'x instanceof m.Stop', 'x.next?.next?.next'],
    ['Unloaded', 'x.holds()'],
    ['DateTime', 'x instanceof DateTime', 'x.isValid'],
    ['DateTime<true>', 'x.isValid && Math.abs(x.toMillis() - Date.now()) > 1e6', 'x.toMillis() !== 0'],
  ],
}

const all = Object.values(ROWS).flat()
/** Luxon asks Intl about each date's zone, which is slow. */
const countOf = (type: string) => (type.startsWith('DateTime') ? 20 : 200)
const programOf = (rows: Row[]) => `${HEAD}
import { arbitraryOf } from 'arbitype/test'
import * as fc from 'fast-check'
import * as m from './models.js'
const isPos = (n) => n >= 1 && n <= 9
function judge(make, each, some, numRuns) {
  const warnings = []
  console.warn = (warning) => warnings.push(warning)
  try {
    const values = fc.sample(make(), { numRuns, seed: 1 })
    return { invalid: values.filter((x) => !each(x)).slice(0, 2).map(fc.stringify), isVaried: values.some(some), warnings }
  } catch (error) {
    return error.stack
  }
}
export const results = [${rows.map(([type, each, some = 'true']) => `judge(() => arbitraryOf<${type}>(), (x) => ${each}, (x) => ${some}, ${countOf(type)})`).join(',\n')}]
`

const PACKAGES = ['effect', 'newtype-ts', 'monocle-ts', 'luxon', '@types/luxon']
const SAVE = `import { writeFileSync } from 'node:fs'\nwriteFileSync('results.json', JSON.stringify(results))`
/** A runner decides how values are loaded, and not how types are read. These rows load one in each way. */
const LOADING = [
  ...'m.User m.Hidden m.Code m.Named m.Paint m.Line m.Paged<m.Stay> m.Job m.Parser m.Sku m.Email[] m.Even'.split(' '),
  ...'PositiveInteger O.Option<m.Pos>[] m.Stop Unloaded DateTime'.split(' '),
].map((name) => all.find(([type]) => type === name)!)

const IN_VITEST = `${programOf(LOADING)}${SAVE}\nimport { test } from 'vitest'\ntest('it ran', () => {})`
const PLUGIN = "import { arbitype } from 'arbitype/vite'\nexport default { plugins: [arbitype()] }"

describe.each([
  ['tsx', all, { 'all.ts': programOf(all) + SAVE }, [...TSX, 'all.ts']],
  ['vitest', LOADING, { 'all.test.ts': IN_VITEST }, [VITEST, 'run']],
  ['vitest with the plugin', LOADING, { 'all.test.ts': IN_VITEST, 'vitest.config.ts': PLUGIN }, [VITEST, 'run']],
])('in %s', (_, chosen, files, command) => {
  const user = project({ ...FILES, ...files }, PACKAGES)
  let results: unknown[]
  beforeAll(async () => {
    expect(await user.node(command)).toMatchObject({ status: 0 })
    results = JSON.parse(user.read('results.json'))
  })

  describe.each(Object.entries(ROWS).filter(([, rows]) => rows.some((row) => chosen.includes(row))))(
    '%s',
    (_name, rows) => {
      test.each(rows.map((row) => [row[0], chosen.indexOf(row)] as const).filter(([, index]) => index >= 0))(
        '%s',
        (_type, index) => {
          expect(results[index]).toEqual({ invalid: [], isVaried: true, warnings: [] })
        },
      )
    },
  )
})

test('in the command', async () => {
  const targets = all
    .filter(([type]) => type !== 'DateTime<true>')
    .map(
      ([type, each], index) =>
        `export function f${index}(x: ${type}): void { if (!((x: any) => ${each})(x)) (undefined as any).invalid }`,
    )
  const source = `${HEAD}import * as m from './models.js'\nconst isPos = (n: any) => n >= 1 && n <= 9\n${targets.join('\n')}`
  const { report } = await project({ ...FILES, 'a.ts': source }, PACKAGES).fuzz('a.ts', '--runs', '100')
  const called = report.targets.map(({ name, status, reason, findings }) =>
    status === 'passed' && findings.length === 0 ? [] : [name, reason, findings[0]?.call],
  )
  expect(called.flat()).toEqual([])
})
