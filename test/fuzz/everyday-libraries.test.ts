import { beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const user = project({
  'node_modules/probing/index.js': `const { status } = require('node:child_process').spawnSync(__dirname + '/none')
    exports.isKnown = status === 0`,
  'node_modules/probing/index.d.ts': 'export const isKnown: boolean',
  'tsconfig.json': '{ "compilerOptions": { "strict": true, "baseUrl": ".", "paths": { "*": ["node_modules/*"] } } }',
  'node_modules/web/index.js': '',
  'node_modules/@types/web/index.d.ts': `export interface Context { request: { url: string; context: Context }
    ${Array.from({ length: 40 }, (_, index) => `setting${index}: string`).join('; ')} }`,
  'src/handler.ts': `import type { Context } from 'web'
    export const handle = (context: Context): string => context.setting1.trim()`,
  'src/services.ts': `export class Lock {
      private isHeld = false
      take(): Promise<void> { return this.isHeld ? new Promise(() => {}) : ((this.isHeld = true), Promise.resolve()) }
    }
    export abstract class Store { abstract save(id: string): any }
    export const save = (store: Store): Promise<string> => store.save('a')
    export const clean = <T,>(data: T | string): T => (typeof data === 'string' ? data.trim() : data) as T`,
  'src/probe.ts': `import { isKnown } from 'probing'
    export const known = (): boolean => isKnown`,
  'src/absent.ts': `import { z } from 'absent'
    export const refine = (context: z.Context): void => {}`,
  'src/tree.ts': `export interface Tree { kind: 'list' | 'leaf'; items?: Tree[] }
    export const parseTree = (text: string): Tree => (text.startsWith('[') ? { kind: 'list', items: [] } : { kind: 'leaf' })
    export const width = (tree: Tree): number => (tree.kind === 'list' ? tree.items!.length : 1)
    export const firstKind = (tree: Tree): string => (tree.items ? tree.items[0].kind : tree.kind)`,
  'src/generic.ts': `type Loud<T> = T extends [] ? T : { [K in keyof T as Uppercase<K & string>]: T[K] }
    export const loud = <T,>(value: T): Loud<T> => (value === null ? value : {}) as never
    type Parts<T> = { [K in keyof T]?: T[K] }
    export const join = <T,>(...parts: Parts<T>[]): T => Object.assign({}, ...parts)
    type Row<T> = { [K in keyof T]: T[K] } & {}
    export class Code implements Row<{ code: string }> { code = '' }
    export const idOf = (row: Row<{ id: string }>): number => row.id.length
    export class Bus<Events extends Record<string, any> = Record<string, () => void>> {
      on<Name extends keyof Events>(name: Name, listener: Events[Name] extends () => void ? Events[Name] : never): void { listener() }
    }
    export const countLists = <T extends Record<string, unknown>>(table: T): number =>
      Object.values(table).some(Array.isArray) ? ([] as string[])[0].length : 0
    export const nameOf = (table: Record<string, number>): string => table.constructor.name`,
  'src/bag.ts': `export class Bag {
      private items: number[] = []
      add(item: number): void { this.items.push(item) }
      all(): number[] { return [...this.items] }
      _copy(from: number, to: number): string { this.items[to] = this.items[from]; return this.items[to].toFixed() }
      size(): number { return this.items.length }
      *[Symbol.iterator](): Iterator<number> { while (this.items.length > 0) yield this.items.pop()! }
    }`,
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzz('src', '--no-save', '--runs', '300')))

const becauseOf = (name: string) => by[name].findings.map(({ because }) => because)

test.each([
  ['a dependency that looks for a program as it loads', 'known'],
  ["a handler of a framework's context, typed by @types behind a path to node_modules", 'handle'],
  ['a lock that waits for its release', 'Lock.take'],
  ["a stand-in's answer that has no type", 'save'],
  ['a type variable beside text', 'clean'],
  ['a mapped type of null', 'loud'],
  ['a type variable that no argument fixes', 'join'],
  ['a class that implements the same mapped type of something else', 'idOf'],
  ['a class whose type variable only works with its default', 'Bus.on'],
  ['a class with an internal method', 'Bag.all'],
  ['a collection that its iterator empties', 'Bag.add'],
])('%s passes', (_, name) => expect(by[name]).toMatchObject({ status: 'passed', findings: [] }))

test('a member of a namespace that is not installed skips one target', () => expect(by.refine.status).toBe('skipped'))

test('a tree that the parser never makes gives a warning, and one that it makes an error', () => {
  expect(becauseOf('width')).toEqual([expect.stringContaining('state that we wrote by hand')])
  expect([callsOf(by.firstKind), by.firstKind.status]).toEqual([['firstKind(parseTree("["))'], 'failed'])
})

test('a type variable for a table of anything also holds lists', () => {
  expect(callsOf(by.countLists)).toEqual([expect.stringMatching(/^countLists\(\{ "": \[/)])
})

test("an internal method's own fault is a warning", () => {
  expect(becauseOf('Bag._copy')).toEqual([expect.stringContaining('internal')])
})

test("a table's key that hides a built-in member gives no error", () => {
  expect(by.nameOf.status).toBe('passed')
  expect(becauseOf('nameOf')).toEqual([expect.stringContaining("built-in member's name")])
})
