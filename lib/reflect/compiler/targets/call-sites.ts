import { type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reference, TypeNode } from '../../graph/graph.js'
import type { CallTypes } from '../../graph/module-graph.js'
import type { Plan } from './callables.js'
import { classNameOf } from '../types/classes.js'
import type { Compiler, OpenProgram } from '../program/compiler.js'
import { isProjectFile } from '../modules.js'
import { functionNamed } from '../jsdoc/directives.js'
import { inverseNamesOf, isConversion } from './inverse-pairs.js'
import { readSignature } from '../types/signatures.js'
import { declarationOf, unaliased } from '../program/symbols.js'
import { planFunction } from './targets.js'
import { wrapperMistake } from './wrappers.js'
import { MAX_STUB_PARTS_IN_TESTS } from '../types/node-table.js'

/** A call of one of the test helpers, by the offset at which it ends. */
export interface CallSite {
  readonly helper: keyof typeof planners
  readonly end: number
}

type Planner = (
  call: CallExpression,
  program: OpenProgram,
) => Plan<Pick<CallTypes, 'type' | 'params' | 'target' | 'mistake'>> | undefined

const signaturesOf = ({ arguments: [first] }: CallExpression, { reading }: OpenProgram) =>
  (first ? reading.checker.getTypeAtLocation(first)?.getCallSignatures() : undefined) ?? []

const planners = {
  arbitraryOf: ({ typeArguments }, { reading }) => {
    const written = typeArguments?.[0]
    const missing: TypeNode = {
      kind: 'unsupported',
      name: 'T',
      essential: true,
      reason: 'the call names no type. Write arbitraryOf<Order>()',
    }
    return () => ({
      type: written ? reading.written(reading.checker.getTypeAtLocation(written)!, written) : reading.add(missing),
    })
  },
  forAll: (call, program) => {
    const [signature] = signaturesOf(call, program)
    if (!signature) return undefined
    const { reading } = program
    const untyped = reading.add({
      kind: 'unsupported',
      name: 'a parameter',
      essential: true,
      reason: 'it has no type. Write one, as in (n: number) => …',
    })
    const isTyped = (index: number): boolean => {
      const { type, initializer } = (declarationOf(signature.getParameters()[index]) ?? { type: true }) as {
        type?: unknown
        initializer?: unknown
      }
      return (type ?? initializer) !== undefined
    }
    return () => ({
      params: readSignature(signature, reading).params.map((param, index) =>
        isTyped(index) ? param : { ...param, type: untyped },
      ),
    })
  },
  fuzz: (call, program) => {
    const { checker } = program.reading
    const [argument] = call.arguments
    const signatures = signaturesOf(call, program)
    if (signatures.length === 0) return undefined
    const named = checker.getSymbolAtLocation(argument)
    const symbol = named ? unaliased(checker, named) : checker.getTypeAtLocation(argument)!.getSymbol()!
    const name = named ? argument.getText() : 'fn'
    // A type query lies in the file that declares the function, where it goes by its own name.
    const value = {
      name: named ? classNameOf(symbol) : name,
      symbol,
      owners: [],
      text: `typeof ${classNameOf(symbol)}`,
      reference: { module: '', path: [name], printed: name },
    }
    const plan = planFunction(value, signatures, program)
    const [reference] = inverseNamesOf(value.name).flatMap(
      (each) => functionNamed(each, declarationOf(symbol), program.reading) ?? [],
    )
    return (answered) => {
      const target = plan(answered)
      const inverse =
        target.laws?.inverse ?? (reference && { reference, isDeclared: false, mayRound: isConversion(value.name) })
      return { target: { ...target, documented: undefined, laws: { ...target.laws, inverse } } }
    }
  },
} satisfies Record<string, Planner>

const planCall = (helper: CallSite['helper'], call: CallExpression, program: OpenProgram): ReturnType<Planner> => {
  const mistake = wrapperMistake(helper, call, program.reading)
  return mistake === undefined ? planners[helper](call, program) : () => ({ mistake })
}

function callEndingAt(node: Node, end: number): CallExpression | undefined {
  if (node.pos > end || node.end < end) return undefined
  return node.kind === SyntaxKind.CallExpression && node.end === end
    ? (node as CallExpression)
    : node.forEachChild((child) => callEndingAt(child, end))
}

/** The project's files that one file imports, at any depth, for types or for values. */
function importsOf(file: string, { reading: { checker, scope } }: OpenProgram): string[] {
  const files = new Set([file])
  for (const each of files) {
    const specifiers = [...(scope.program.getSourceFile(each)?.imports ?? [])]
    for (const symbol of specifiers.length > 0 ? checker.getSymbolAtLocation(specifiers) : []) {
      const path = symbol?.declarations[0]?.path
      if (symbol && path && isProjectFile(path)) files.add(declarationOf(symbol)!.getSourceFile().fileName)
    }
  }
  return [...files].slice(1)
}

/** The types of some calls in a test file, and the files that they may depend on. */
export function reflectCalls(
  compiler: Compiler,
  file: string,
  text: string,
  sites: readonly CallSite[],
): { types: (CallTypes | undefined)[]; imports: string[] } {
  const local = (symbol: Symbol): Reference | undefined => {
    const name = classNameOf(symbol)
    const isHere =
      declarationOf(symbol)?.getSourceFile().fileName === file &&
      (symbol.flags & (SymbolFlags.Class | SymbolFlags.Enum | SymbolFlags.Variable)) !== 0
    return isHere ? { module: `#${name}`, path: [], printed: name } : undefined
  }
  const project = compiler.projects.of(file)
  return compiler.open(
    project,
    [file],
    [[file, text]],
    { owns: isProjectFile, exported: new Map(), local },
    (program) => {
      const source = program.reading.scope.program.getSourceFile(file)!
      program.reading.scope.importer = file
      const plans = sites.map(
        ({ helper, end }) => [callEndingAt(source, end) ?? []].flat().map((call) => planCall(helper, call, program))[0],
      )
      const types = program.carryOut((answered) =>
        plans.map((plan) => {
          answered.scope.importer = file
          const [found, nodes] = [plan?.(answered), {}]
          program.table.collect(found, nodes, MAX_STUB_PARTS_IN_TESTS)
          return found && { ...found, nodes, nullable: project.nullable }
        }),
      )
      return { types, imports: importsOf(file, program) }
    },
  )
}
