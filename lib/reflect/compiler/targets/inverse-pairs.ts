import { dirname } from 'node:path'
import type { SignatureNode } from '../../graph/graph.js'
import { type Laws, type ModuleNode, type Partner, signaturesOf, type TargetNode } from '../../graph/module-graph.js'

/** A word of a function's name, and the words that undo it. */
const INVERSES: Record<string, readonly string[]> = {
  encode: ['decode'],
  stringify: ['parse'],
  serialize: ['deserialize', 'unserialize', 'parse'],
  serialise: ['deserialise', 'parse'],
  escape: ['unescape'],
  quote: ['unquote'],
  pack: ['unpack'],
  compress: ['decompress'],
  encrypt: ['decrypt'],
  marshal: ['unmarshal'],
  dump: ['load'],
  to: ['from'],
}
/** A parser's own results must survive a round trip, whatever else its partner's type allows. */
const PARSER = /parse|load|[a-z]seriali[sz]e/i

/** `hexToBytes` is undone by `bytesToHex`. */
const CONVERSION = /^([a-z]\w*?)To([A-Z]\w*)$/

export const isConversion = (name: string): boolean => CONVERSION.test(name.split('.').at(-1)!)

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1)

/** The names that a function's inverse may have. */
export function inverseNamesOf(name: string): string[] {
  const [, holder, own] = /^(.*\.)?(.*)$/.exec(name)!
  const words = own.split(/(?=[A-Z])|(?<=_)|(?=_)/)
  const names = words.flatMap((word, index) => {
    const inverses = Object.hasOwn(INVERSES, word.toLowerCase()) && own !== 'to' ? INVERSES[word.toLowerCase()] : []
    return inverses.map((inverse) => words.with(index, /^[A-Z]/.test(word) ? capitalised(inverse) : inverse).join(''))
  })
  const [, from, to] = CONVERSION.exec(own) ?? []
  const back = from ? [`${to[0].toLowerCase()}${to.slice(1)}To${capitalised(from)}`] : []
  return [...names, ...back, ...(own === 'toString' ? ['parse'] : [])].map((each) => (holder ?? '') + each)
}

interface Placed {
  readonly module: string
  readonly target: TargetNode
}

function partnerOf(node: TargetNode): Partner {
  const { callable, reference } = node
  const requiredIn = ({ params }: SignatureNode): number => params.filter(({ optional }) => !optional).length
  const [plainest] = signaturesOf(node).toSorted((a, b) => requiredIn(a) - requiredIn(b))
  const further = plainest?.params.slice(1).map(({ name, optional }) => ({ name, optional }))
  const member = callable.form === 'member' ? callable.member : undefined
  return { reference, further, member, isDeclared: false, mayRound: isConversion(node.name) }
}

/** In its own module, or else the only one of that name. A bare `decode` in another folder belongs to something else. */
function inverseOf({ module, target }: Placed, byName: ReadonlyMap<string, Placed[]>): TargetNode | undefined {
  const all = inverseNamesOf(target.name).flatMap((name) => byName.get(name) ?? [])
  const isAlone = all.length === 1 && byName.get(target.name)!.length === 1
  const isNear = isAlone && (dirname(all[0].module) === dirname(module) || !Object.hasOwn(INVERSES, target.name))
  return (all.find((each) => each.module === module) ?? (isNear ? all[0] : undefined))?.target
}

/** Ties each function to the one that undoes it by its name, also across modules. */
export function withGuessedPairs(modules: readonly ModuleNode[]): ModuleNode[] {
  const all = modules.flatMap(({ module, targets }) =>
    targets.filter(({ skip }) => !skip).map((target) => ({ module, target })),
  )
  const byName = new Map<string, Placed[]>()
  for (const each of all) byName.set(each.target.name, [...(byName.get(each.target.name) ?? []), each])
  const guesses = new Map<TargetNode, Laws>()
  for (const each of all) {
    const { target } = each
    const inverse = target.laws?.inverse ? undefined : inverseOf(each, byName)
    if (!inverse || (inverse.callable.form === 'member' && target.callable.form !== 'member')) continue
    guesses.set(target, { inverse: partnerOf(inverse) })
    const areFunctions = target.callable.form === 'call' && inverse.callable.form === 'call'
    if (areFunctions && PARSER.test(inverse.name) && !target.ignore?.length)
      guesses.set(inverse, { undoes: partnerOf(target) })
  }
  const linked = (target: TargetNode): TargetNode =>
    guesses.has(target) ? { ...target, laws: { ...target.laws, ...guesses.get(target) } } : target
  return modules.map((module) => ({ ...module, targets: module.targets.map(linked) }))
}
