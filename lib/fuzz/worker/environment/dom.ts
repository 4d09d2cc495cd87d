import { createRequire } from 'node:module'
import { miss } from './record-and-supply-needs.js'
import { forAllTargets } from '../sandbox/isolate-globals.js'

/** The project's own DOM: the name of its package, and the file to load. */
export interface DomLibrary {
  readonly name: keyof typeof windows
  readonly file: string
}

type Lookup = (this: unknown, query: string) => unknown

interface Page {
  readonly document: Record<'getElementById' | 'querySelector', Lookup> & {
    readonly body: { replaceChildren(): void; readonly firstChild: unknown }
    createElement(tag: string): unknown
  }
  readonly localStorage: { clear(): void }
  readonly sessionStorage: { clear(): void }
}

const ADDRESS = 'http://localhost:3000/'
const PAGE = '<!DOCTYPE html><html><head></head><body></body></html>'

const windows = {
  'happy-dom': ({ Window }: { Window: new (options: object) => Page }): Page => new Window({ url: ADDRESS }),
  jsdom: ({ JSDOM }: { JSDOM: new (html: string, options: object) => { window: Page } }): Page =>
    new JSDOM(PAGE, { url: ADDRESS, pretendToBeVisual: true }).window,
}

/** Node has these too, but the page's nodes and forms accept only the page's own. */
const FROM_THE_PAGE = /^(Event|EventTarget|CustomEvent|MessageEvent|FormData|File|Blob|navigator|\w+Storage|Storage)$/

let page: Page | undefined

function copyGlobals(window: object): void {
  const define = (name: string, value: unknown): boolean =>
    Reflect.defineProperty(globalThis, name, { value, configurable: true, writable: true })
  for (let holder = window; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder) as object) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (name.startsWith('_') || (name in globalThis && !FROM_THE_PAGE.test(name))) continue
      const value: unknown = Reflect.get(window, name)
      define(name, typeof value === 'function' && /^[a-z]/.test(name) ? value.bind(window) : value)
    }
  }
  for (const name of ['window', 'self', 'top', 'parent']) define(name, globalThis)
  // A frame is a timer like any other, so it takes no real time and ends with its call.
  define('requestAnimationFrame', (draw: (time: number) => void) => setTimeout(() => draw(performance.now()), 16))
  define('cancelAnimationFrame', (frame: NodeJS.Timeout) => clearTimeout(frame))
}

/** The page is empty, where the application's own has elements that its code may count on. */
function watchLookups({ document }: Page): void {
  for (const name of ['getElementById', 'querySelector'] as const) {
    const find = document[name]
    const reason = 'It needs an element that the empty page lacks. Add it to document.body in a --setup module.'
    document[name] = (query) =>
      find.call(document, query) ?? (miss({ key: 'element', reason }) ? document.createElement('div') : null)
  }
}

/** Makes this process a browser's page, for good: dependencies decide where they run as they load. */
export function installDom({ name, file }: DomLibrary): void {
  if (page) return
  forAllTargets(() => {
    page = windows[name](createRequire(file)(file) as never)
    copyGlobals(page)
    watchLookups(page)
  })
}

/** What the last call stored must not decide the next one. */
export function clearStorage(): void {
  page?.localStorage.clear()
  page?.sessionStorage.clear()
}

/** What one target put on the page is not there for the next. */
export const clearPage = (): void => page?.document.body.replaceChildren()
