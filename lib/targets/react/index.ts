import { once } from '../../generate/descriptors/codec.js'
import { choice } from '../../generate/shapes/choice.js'
import { GenerationError } from '../../generate/shapes/errors.js'
import { type ModuleNode, signaturesOf, type TargetNode } from '../../reflect/graph/module-graph.js'
import { callsIn } from '../calls/print-calls.js'
import { exportOf, functions } from '../function.js'
import type { Host, TargetKind } from '../kind.js'
import { CONTEXTS, NO_PROVIDER, type Renderer, rendererOf } from './renderer.js'
import { isComponent, isHook, readReactType } from './types.js'

/** In the words of Testing Library. `args` come with their brackets. */
const PRINTERS = {
  component: (name: string, args: string): string =>
    `render(createElement(${args.endsWith('>()') || args === '()' ? name : `${name}, ${args.slice(args.indexOf('(') + 1, -1)}`}))`,
  hook: (name: string, args: string): string => `renderHook(() => ${name}${args}).result.current`,
}

const isRendered = ({ kind }: TargetNode): boolean => kind in PRINTERS

const usesReact = ({ targets, nodes }: ModuleNode): boolean =>
  targets.some(isRendered) ||
  Object.values(nodes).some((node) => node.kind === 'global' && node.name.startsWith('React'))

/** The hook of a dependency in which an error was made. */
const hookIn = ({ stack }: Error): string | undefined =>
  /^ +at (?:\S+\.)?(use[A-Z]\w*) .*[\\/]node_modules[\\/]/m.exec(String(stack))?.[1]

function rendering(name: keyof Renderer, renderer: Renderer): Partial<TargetKind> {
  return {
    inputs: (node, inputs) => choice(signaturesOf(node).map((signature) => inputs.callsOf(signature))),
    callee: (node, runtime) => {
      const { callee, holder } = exportOf(node, runtime)
      return { callee: (...args: unknown[]) => renderer[name](callee, args), holder, hidesResult: name === 'component' }
    },
    print: ({ reference }, printed, course) => {
      const [first, ...later] = callsIn(printed, course)
      return PRINTERS[name](reference.printed, first) + later.join('')
    },
  }
}

function excuseIn({ code, missed }: Host, canRender: boolean): TargetKind['excuse'] {
  // Looking for a hook in each error's stack is slow.
  const namesHook = once(() => /\buse[A-Z]/.test(code))
  return (error, node, isFault) => {
    const hook = !(canRender && isRendered(node)) && namesHook() && hookIn(error)
    if (hook) return `It calls ${hook}, which works only while a component is being rendered.`
    return isFault && missed().some(({ group }) => group === CONTEXTS) && hookIn(error) ? NO_PROVIDER : undefined
  }
}

/** Where nothing renders, as in a test's own process, it is called as a function. */
function rendered(name: keyof Renderer, claims: TargetKind['claims']): TargetKind {
  return {
    ...functions,
    name,
    claims,
    isSlow: true,
    callee: (node, runtime) => {
      if (typeof runtime.valueOf(node.reference) !== 'object') return functions.callee(node, runtime)
      throw new GenerationError('It is a component, and nothing can render it. Install react-dom in the project.')
    },
    inWorker: (host) => {
      const renderer = usesReact(host.module) ? rendererOf(host) : undefined
      const excuse = name === 'hook' ? excuseIn(host, renderer !== undefined) : undefined
      return { ...(renderer && rendering(name, renderer)), excuse }
    },
  }
}

export const hooks = rendered('hook', isHook)

export const components: TargetKind = {
  ...rendered('component', isComponent),
  readType: readReactType,
  jsxRuntime: 'react',
  needsDom: (module, isInstalled) => usesReact(module) && isInstalled('react'),
  causes: [
    [
      /^It reads a React context|^It rejected every call.*(Provider|\buse[A-Z]\w*.*([Cc]ontext|within|inside)|(within|inside).*(<[A-Z]|[a-z]Context))/,
      'a provider is missing',
      'Export a component named wrapper, with your providers, from a --setup module.',
    ],
  ],
}
