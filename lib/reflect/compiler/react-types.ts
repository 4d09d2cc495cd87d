import type { Signature, Symbol, Type } from 'typescript/sync'
import type { TypeNode } from '../graph/graph.js'
import type { TargetNode } from '../graph/module-graph.js'
import type { Reading } from './reading.js'

const isReacts = (symbol: Symbol | undefined): boolean =>
  symbol?.declarations.some(({ path }) => path.includes('/@types/react/')) ?? false

const RENDERABLE = /\b(Element|ReactElement|ReactNode|ReactPortal)\b/

/** React's declarations describe its values loosely, and an object made from them is not one that it renders. */
const ENTRIES: Record<string, string | undefined> = {
  ReactNode: 'ReactNode',
  ReactElement: 'ReactElement',
  Element: 'ReactElement',
  ComponentType: 'ReactComponent',
  ElementType: 'ReactComponent',
  FC: 'ReactComponent',
  FunctionComponent: 'ReactComponent',
  JSXElementConstructor: 'ReactComponent',
  CSSProperties: 'ReactStyle',
}

export function readReactType(type: Type): TypeNode | undefined {
  const symbol = type.getAliasSymbol() ?? (type.isObjectType() ? type.getSymbol() : undefined)
  const name = symbol && Object.hasOwn(ENTRIES, symbol.name) && isReacts(symbol) ? ENTRIES[symbol.name] : undefined
  if (name) return { kind: 'global', name, args: [] }
  // With `undefined` or another branch added, the union has lost its name.
  const isNode =
    type.isUnionType() &&
    type.getTypes().some((each) => each.isObjectType() && each.getSymbol()?.name === 'ReactPortal')
  return isNode ? { kind: 'global', name: 'ReactNode', args: [] } : undefined
}

/** Whether a function is a component or a hook, going by React's conventions. An async component is called as it is. */
export function renderingOf(
  name: string,
  file: string,
  [signature]: readonly Signature[],
  { checker }: Reading,
): TargetNode['rendered'] {
  const word = name.split('.').at(-1)!
  if (/^use[A-Z0-9]/.test(word)) return 'hook'
  if (!/^([A-Z]|default$)/.test(word) || signature.getParameters().length > 2) return undefined
  const result = checker.typeToString(signature.getReturnType())
  if (result.startsWith('Promise<')) return undefined
  const isInJsx =
    /\.[jt]sx$/.test(file) &&
    signature.getParameters().length < 2 &&
    /^(null|string|undefined|any|never)\b/.test(result)
  const [props] = signature.getParameters().map((symbol) => checker.getTypeOfSymbol(symbol))
  const takesProps = !props || !/^(string|number|boolean)\b|\[\]$/.test(checker.typeToString(props))
  return takesProps && (isInJsx || (RENDERABLE.test(result) && !/=>|^\{/.test(result))) ? 'component' : undefined
}
