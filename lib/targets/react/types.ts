import type { Symbol, Type } from 'typescript/sync'
import type { TypeNode } from '../../reflect/graph/graph.js'
import type { Declared } from '../kind.js'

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
  if (name) return { kind: 'global', name, args: [], isOpen: /Node|Component/.test(name) }
  // With `undefined` or another branch added, the union has lost its name.
  const isNode =
    type.isUnionType() &&
    type.getTypes().some((each) => each.isObjectType() && each.getSymbol()?.name === 'ReactPortal')
  return isNode ? { kind: 'global', name: 'ReactNode', args: [], isOpen: true } : undefined
}

export const isHook = ({ name, form }: Declared): boolean => form === 'call' && /(^|\.)use[A-Z0-9][^.]*$/.test(name)

/** By React's conventions. An async component is called as it is. */
export function isComponent(declared: Declared): boolean {
  if (declared.form !== 'call' || !/(^|\.)([A-Z][^.]*|default)$/.test(declared.name)) return false
  const [params, result] = [declared.params(), declared.result()]
  if (params.length > 2 || result.startsWith('Promise<')) return false
  const isInJsx =
    /\.[jt]sx$/.test(declared.file) && params.length < 2 && /^(null|string|undefined|any|never)\b/.test(result)
  const takesProps = !/^(string|number|boolean)\b|\[\]$/.test(params[0] ?? '')
  return takesProps && (isInJsx || (RENDERABLE.test(result) && !/=>|^\{/.test(result)))
}
