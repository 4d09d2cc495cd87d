import { runInThisContext } from 'node:vm'
import { Window } from 'happy-dom'
import { JSDOM } from 'jsdom'
import { createElement } from 'react'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { registry as builtIn } from '../../arbitraries/index.js'
import { CREATE_ELEMENT } from '../../arbitraries/react.js'
import { realistic } from '../../arbitraries/realistic/index.js'
import { collections } from '../../examples/entries.js'
import { once } from '../../lib/generate/descriptors/codec.js'
import { BUILT_IN_NAMES } from '../../lib/generate/descriptors/names.js'
import { globalOf } from '../../lib/generate/descriptors/objects.js'
import type { Entry, ShapeRequest } from '../../lib/generate/registry/entry.js'
import { entriesOf, EntryList, type Registry, withUsersEntries } from '../../lib/generate/registry/registry.js'
import { shapeOf } from '../../lib/generate/shape-of.js'
import { Draw } from '../../lib/generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../lib/generate/shapes/shape.js'
import { applyEdits, sitesOf } from '../../lib/generate/shapes/tree.js'
import { shrink, smallerRecipes } from '../../lib/generate/shrink/shrink.js'
import { project } from '../support/project.js'
import type { Case, Cases } from './laws/case.js'
import { ioTsTypesCases, nameCases, realisticCases, Span, tagCases } from './laws/codec-cases.js'
import { contentOf } from './laws/content.js'
import { domCases, exampleCases, platformCases } from './laws/platform-cases.js'

const DRAWS = 30
/** How many shrinks and mutations of each value are judged. */
const NEIGHBOURS = 10
/** The simplest value is not always the shortest to write: `false` is longer than `true`. */
const SLACK = 25

interface Subject extends Case {
  readonly title: string
  readonly registry: Registry
  readonly entry?: Entry
}

/** An entry's key, as its family's table has it. */
const keyOf = ({ key }: Entry): string =>
  typeof key === 'string' ? `name ${key}` : typeof key === 'function' ? key.name : (key as { tag: string }).tag

const prefixed = (prefix: string, cases: Cases): Cases =>
  Object.fromEntries(Object.entries(cases).map(([key, each]) => [prefix + key, each]))

const onTop = (registry: Registry) => entriesOf(registry).slice(entriesOf(builtIn).length)

const pageCases = prefixed('Global:', domCases)
const builtInCases = { ...tagCases, ...prefixed('Global:', platformCases), ...prefixed('name ', ioTsTypesCases) }
const [lifelike, usersOwn] = [realistic(), withUsersEntries(builtIn, collections)]

test.each([
  ['built-in', entriesOf(builtIn), { ...builtInCases, ...pageCases }],
  ['realistic', onTop(lifelike), realisticCases],
  ['example', onTop(usersOwn), exampleCases],
])('every %s entry has a case with an oracle, in laws/', (_, entries, cases) => {
  expect(entries.map(keyOf).toSorted()).toEqual(Object.keys(cases).toSorted())
})

test('every built-in name has a case', () => {
  expect(new Set(nameCases.map(({ descriptor }) => descriptor))).toEqual(new Set(BUILT_IN_NAMES))
})

const subjectsOf = (registry: Registry, cases: Cases): Subject[] =>
  Object.entries(cases).flatMap(([key, some]) => {
    const entry = entriesOf(registry).findLast((each) => keyOf(each) === key)
    return [some].flat().map((each) => ({ ...each, title: `${key || 'untagged'}, as ${each.type}`, registry, entry }))
  })

/** The shape of a case. It fails if another entry than the case's own made all of it. */
function shapeFor({ descriptor, registry, entry }: Subject): Shape {
  if (!entry) return shapeOf(descriptor)
  const source = vi.fn(entry.source as (request: ShapeRequest) => Shape | undefined)
  const entries = entriesOf(registry).map((each) => (each === entry ? { ...each, source } : each))
  const shape = shapeOf(descriptor, { registry: new EntryList(entries, true) })
  expect(
    source.mock.results.some(({ value }) => value !== undefined),
    'the entry answered',
  ).toBe(true)
  return shape
}

function firstOf<T>(items: Iterable<T>): T[] {
  const first: T[] = []
  for (const item of items) if (first.push(item) === NEIGHBOURS) break
  return first
}

/** Where shrinking ends if every value fails. */
function smallest(shape: Shape, recipe: Recipe): Recipe {
  const steps = shrink(shape, recipe)
  for (let step = steps.next(); ; step = steps.next(true)) if (step.done) return step.value
}

const evaluate = (source: string) =>
  runInThisContext(`'use strict'; (createElement, Span) => (${source})`)(createElement, Span)

/** A line for the compiler, and the case that it is from. */
const printed = new Map<string, string>()

function obeysTheLaws(subject: Subject): void {
  const { is, type, title, nearMiss = () => ({}), draws = DRAWS } = subject
  const seeds = Array.from({ length: draws }, (_, seed) => seed)
  const drawn = once(() => {
    const shape = shapeFor(subject)
    return { shape, recipes: seeds.map((seed) => shape.draw(new Draw(seed))) }
  })
  const contentAt = (recipe: Recipe) => contentOf(drawn().shape.build(recipe))

  async function expectValid(recipes: Recipe[]): Promise<void> {
    const { shape } = drawn()
    for (const recipe of recipes)
      if ((await is(shape.build(recipe))) !== true) expect.fail(`The oracle refuses ${shape.print(recipe)}`)
  }

  test('the oracle refuses a near miss', async () => {
    expect(await is(nearMiss())).toBe(false)
  })

  test('a seed decides the value, which is valid', async () => {
    const { recipes } = drawn()
    const again = shapeFor(subject)
    await expectValid(recipes)
    for (const seed of seeds)
      expect(await contentOf(again.build(again.draw(new Draw(seed))))).toEqual(await contentAt(recipes[seed]))
  })

  test('it is the same after being stored', async () => {
    const { shape, recipes } = drawn()
    for (const recipe of recipes) {
      const loaded = shape.load(JSON.parse(JSON.stringify(shape.save(recipe))))
      expect(loaded, shape.print(recipe)).not.toBe(MISFIT)
      expect(await contentAt(loaded)).toEqual(await contentAt(recipe))
    }
  })

  test('its source text makes the same value', async () => {
    const { shape, recipes } = drawn()
    for (const recipe of recipes) printed.set(`{ const value: ${type} = ${shape.print(recipe)} }`, title)
    for (const recipe of recipes) {
      const source = shape.print(recipe)
      expect(await is(evaluate(source)), source).toBe(true)
      expect(await contentOf(evaluate(source)), source).toEqual(await contentAt(recipe))
    }
  })

  test('its shrinks are valid, and end in a value that is short to write', async () => {
    const { shape, recipes } = drawn()
    await expectValid(recipes.flatMap((recipe) => firstOf(smallerRecipes(shape, recipe))))
    const lengthOf = (recipe: Recipe) => shape.print(recipe).length
    const byLength = recipes.toSorted((a, b) => lengthOf(a) - lengthOf(b))
    const end = smallest(shape, byLength.at(-1))
    await expectValid([end])
    expect(lengthOf(end), shape.print(end)).toBeLessThanOrEqual(lengthOf(byLength[0]) + SLACK)
  })

  test('its mutations are valid', async () => {
    const { shape, recipes } = drawn()
    const mutants = seeds
      .flatMap((seed) =>
        firstOf(sitesOf(shape, recipes[seed])).map((site) =>
          applyEdits([[site, site.shape.mutate(site.recipe, new Draw(seed + draws))]]),
        ),
      )
      .filter((mutant) => mutant !== MISFIT)
    expect(mutants).not.toEqual([])
    await expectValid(mutants)
  })
}

// jsdom 26 lacks this class.
const { 'Global:PointerEvent': _lacking, ...jsdomCases } = pageCases

const PAGE_NAMES = [...Object.keys(domCases), 'window', 'document', 'location', 'localStorage']

const pageOf = (window: object) => Object.fromEntries(PAGE_NAMES.map((name) => [name, window[name]]))
const ADDRESS = 'http://localhost/'

describe.each([
  ['built-in', subjectsOf(builtIn, builtInCases), () => ({ [CREATE_ELEMENT]: createElement })],
  ['names', nameCases.map((each) => ({ ...each, title: String(each.descriptor), registry: builtIn })), () => ({})],
  ['realistic', subjectsOf(lifelike, realisticCases), () => ({})],
  ['examples/entries.ts', subjectsOf(usersOwn, exampleCases), () => ({})],
  ['happy-dom', subjectsOf(builtIn, pageCases), () => pageOf(new Window({ url: ADDRESS }))],
  ['jsdom', subjectsOf(builtIn, jsdomCases), () => pageOf(new JSDOM('', { url: ADDRESS }).window)],
])('%s', (_, subjects, globalsOf) => {
  beforeAll(() => {
    const globals = globalsOf()
    for (const name of Reflect.ownKeys(globals)) vi.stubGlobal(name, globals[name])
  })
  afterAll(() => void vi.unstubAllGlobals())
  for (const subject of subjects) describe(subject.title, () => obeysTheLaws(subject))
})

test('a class that the DOM library lacks has no value, with the reason', () => {
  vi.stubGlobal('document', new JSDOM().window.document)
  onTestFinished(() => void vi.unstubAllGlobals())
  for (const name of ['PointerEvent', 'DOMRect'])
    expect(() => shapeOf(globalOf(name))).toThrow(`the project's DOM library has no ${name}`)
})

const DECLARATIONS = `import type { EventEmitter } from 'node:events'
import type * as stream from 'node:stream'
import type { Option } from 'fp-ts/lib/Option.js'
import type { Json } from 'io-ts-types'
import React, { createElement } from 'react'
interface Tree { children: Tree[] }
declare class Span { private brand; label?: string; constructor(from: number, to: number); static at(point: number): Span }`

// It comes last, since the laws above gather its lines.
test('the compiler takes each printed value for its type', async () => {
  const control = '{ const value: URL = {} }'
  const lines = [...DECLARATIONS.split('\n'), ...printed.keys(), control]
  const user = project({ 'printed.ts': lines.join('\n') }, ['@types/node', '@types/react'])
  const { stdout } = await user.compile('--types', 'node', 'printed.ts')
  const errors = Array.from(stdout.matchAll(/^(?:printed\.ts\((\d+),\d+\))?\S.*/gm), ([message, number]) => {
    const line = lines[Number(number) - 1]
    return [printed.get(line) ?? line, `${line} ${message}`]
  })
  expect(printed.size).toBeGreaterThan(0)
  expect(Object.fromEntries(errors)).toEqual({ [control]: expect.stringContaining("from type 'URL'") })
})
