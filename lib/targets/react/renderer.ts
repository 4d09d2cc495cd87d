import { CREATE_ELEMENT } from '../../../arbitraries/react.js'
import type { Host } from '../kind.js'

/** Calls a component with its props, or a hook with its arguments. */
export type Renderer = Record<'component' | 'hook', (callee: unknown, args: unknown[]) => unknown>

type Component = (props: never) => unknown

interface React {
  createElement(type: unknown, props?: unknown, ...children: unknown[]): unknown
  useContext(context: object): unknown
  use?(usable: object): unknown
  Component: new () => { props: { children?: unknown } }
  Suspense: unknown
}

interface Root {
  render(element: unknown): void
  unmount(): void
}

export const NO_PROVIDER =
  'It reads a React context that nothing provides. Export a component named wrapper, with your providers, from a --setup module.'

/** A context that was read earlier belongs to another component, which a made-up value would only break. */
export const CONTEXTS = 'contexts'

const watched = new WeakSet<React>()
/** The empty contexts of one render, in order. Each instance of a module has its own, so only the order names one. */
const emptyContexts: object[] = []

/** An application puts providers around its components, and here each is rendered alone. */
function watchContexts(react: React, miss: Host['miss']): void {
  if (watched.has(react)) return
  watched.add(react)
  for (const name of ['useContext', 'use'] as const) {
    const read = react[name]
    if (!read) continue
    react[name] = (context: object) => {
      const value = read(context)
      const isEmpty =
        value === null || value === undefined || (typeof value === 'object' && Object.keys(value).length === 0)
      if (!isEmpty || !('Provider' in context)) return value
      if (!emptyContexts.includes(context)) emptyContexts.push(context)
      const need = { key: `context ${emptyContexts.indexOf(context)}`, reason: NO_PROVIDER, group: CONTEXTS }
      return miss(need) ? anyContext() : value
    }
  }
}

/** Has every member, and each can be called. */
function anyContext(): unknown {
  const member = (): undefined => undefined
  return new Proxy({}, { get: (_, key) => (typeof key === 'string' ? member : undefined) })
}

/** Mounts an element and unmounts it again, so that effects and their clean-ups run. */
function inPage(react: React, load: Host['require']): (element: unknown) => string {
  const { flushSync } = load('react-dom') as { flushSync: (run: () => void) => void }
  const { createRoot } = load('react-dom/client') as { createRoot: (node: unknown, options: object) => Root }
  const page = Reflect.get(globalThis, 'document') as { createElement(tag: string): { innerHTML: string } }
  let errors: unknown[] = []
  class Boundary extends react.Component {
    state = { hasFailed: false }
    static getDerivedStateFromError(error: unknown): object {
      errors.push(error)
      return { hasFailed: true }
    }
    render(): unknown {
      return this.state.hasFailed ? null : this.props.children
    }
  }
  const ignore = (): void => undefined
  const options = {
    onCaughtError: ignore,
    onRecoverableError: ignore,
    onUncaughtError: (error: unknown) => errors.push(error),
  }
  // React puts a hundred listeners on each new container.
  const container = page.createElement('div')
  return (element) => {
    const root = createRoot(container, options)
    let markup: string
    errors = []
    try {
      flushSync(() =>
        root.render(react.createElement(Boundary, null, react.createElement(react.Suspense, null, element))),
      )
      markup = container.innerHTML
    } finally {
      root.unmount()
    }
    if (errors.length > 0) throw errors[0]
    return markup
  }
}

function onServer(_: React, load: Host['require']): (element: unknown) => string {
  return (load('react-dom/server') as { renderToString: (element: unknown) => string }).renderToString
}

/** Renders with the project's own React: in the page if there is one, and otherwise as a server does. */
export function rendererOf({ require: load, fromSetup, miss }: Host): Renderer | undefined {
  const wrapper = (): unknown => fromSetup('wrapper')
  const react = load('react') as React | undefined
  if (!react || !load('react-dom')) return undefined
  watchContexts(react, miss)
  Reflect.set(globalThis, CREATE_ELEMENT, react.createElement)
  let mount: ((element: unknown) => string) | undefined
  const render = (type: Component, props: unknown): string => {
    emptyContexts.length = 0
    const element = react.createElement(type, props)
    mount ??= ('document' in globalThis && load('react-dom/client') ? inPage : onServer)(react, load)
    // The ids of `useId` count up from render to render.
    return mount(wrapper() ? react.createElement(wrapper(), null, element) : element).replace(
      /[:«_]r_?[\da-z]+[:»_]/g,
      ':id:',
    )
  }
  return {
    component: (type, [props]) => render(type as Component, props),
    hook: (use, args) => {
      const results: unknown[] = []
      render(() => (results.push(Reflect.apply(use as Component, undefined, args)), null), null)
      if (results.length === 0) throw new Error('It suspended, and gave no result.')
      return results.at(-1)
    },
  }
}
