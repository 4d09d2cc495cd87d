import type { Check, Input, Origin, Target } from '../../checks/check.js'
import { changed } from '../../checks/changed.js'
import { rememberBuiltIns } from '../../checks/evidence/built-ins.js'
import type { Steps } from '../../checks/evidence/steps.js'
import { demoted, type Fault, isRunaway } from '../../checks/fault.js'
import type { Registry } from '../../generate/registry/registry.js'
import { built } from '../../generate/shapes/built.js'
import { choice } from '../../generate/shapes/choice.js'
import { settle } from '../../generate/shapes/settle.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import { type Json, labelled } from '../../generate/shapes/stored.js'
import { calleeOf } from '../../reflect/graph/callee.js'
import type { NodeId, TypeGraph } from '../../reflect/graph/graph.js'
import { signaturesOf, type TargetNode } from '../../reflect/graph/module-graph.js'
import { type Call, callWith, type Sequence } from '../../reflect/graph/inputs.js'
import type { Renderer } from '../../reflect/graph/perform.js'
import { Reviver } from '../../reflect/graph/revive.js'
import type { Runtime } from '../../reflect/graph/runtime.js'
import { inputsFor } from '../../reflect/graph/target-inputs.js'
import { type Run, runChain, runSequence } from './chain.js'
import { checkNamed, isIgnored } from '../../checks/index.js'
import type { Guesses } from './guesses.js'
import { Judges } from './judges.js'
import { hasOpenValue, holdsStandIn, isEveryday, oddityOf } from './oddities.js'
import { type Outcome, REJECTED, Trace } from './outcome.js'
import { printCall } from './print-call.js'

export interface Setting extends Runtime {
  readonly checks: readonly Check[]
  /** Checks that are turned off, by name or kind, besides those of the target's own tag. */
  readonly ignore?: readonly string[]
  readonly guesses: Guesses
  readonly spellsOut: Target['spellsOut']
  readonly registry?: Registry
  readonly locate: Origin['locate']
  readonly renderer?: Renderer
  /** Lists of arguments that must be inputs, whether or not they could be drawn. */
  readonly examples?: readonly (readonly unknown[])[]
  readonly earlier?: Target['earlier']
  /** The code names a hook of a UI library. Looking for one in each error's stack is slow. */
  readonly hasHooks?: boolean
  /** For inputs that are only loaded, which needs no search for values: the stand-ins that they were drawn with. */
  readonly standIns?: ReadonlySet<NodeId>
}

/** A fault with its smallest input, as plain data. */
export interface Found extends Omit<Fault, 'call'> {
  readonly call: string
  readonly input: Json
  /** Its input is not one of everyday use, so one that is would replace it. */
  readonly isOdd: boolean
  /** For a change: the probes of the functions that its call entered, in order. */
  readonly entered?: readonly number[]
  /** For a change: the sites that were run by smaller inputs which differ too, with other suspects. */
  readonly neighbours?: readonly (readonly number[])[]
  /** For a change: the ids of the edits that it is put down to. */
  readonly edits?: readonly string[]
  /** A secret was hidden in `after`. */
  readonly isMasked?: boolean
}

interface TrialInput {
  readonly trial: Judges['trials'][number]
  readonly value: unknown
}

/** What the engine and the platform say to an object that only looks like an instance. */
const NEEDS_THE_REAL =
  /private (member|method)|must be an instance|incompatible receiver|Illegal invocation|must be of type/

/** The inputs of the plain calls, and now and then one of a trial. */
function withTrials(calls: Shape, trials: Judges['trials']): Shape {
  if (trials.length === 0) return calls
  const others = trials.map((trial) => {
    const [, { label, shape, print }] = trial
    const make = (value: unknown): TrialInput => ({ trial, value })
    return built(shape, { label, make, print: (input) => JSON.stringify(print(input)) })
  })
  if (trials[0][1].label === undefined) return settle(others[0])
  return settle(choice([calls, ...others], [100, ...trials.map(([, { share }]) => share)]))
}

/** A target, ready to be called in this process: its inputs, the call, and the verdict on it. */
export class Subject {
  readonly target: Run['target']
  readonly shape: Shape
  readonly notes: ReadonlySet<string>
  /** The inputs that the checks want tried once each, in stored form. */
  readonly firstInputs: readonly Json[]
  /** The setting's examples, in stored form. */
  readonly examples: readonly Json[]
  /** The classes that stand-ins replace. */
  readonly standIns: ReadonlySet<NodeId>
  private readonly judges: Judges
  private readonly only: string | undefined
  private readonly ignored: readonly string[]
  private readonly restoreBuiltIns = rememberBuiltIns()

  /** Throws a `GenerationError` if the target can't be called. */
  constructor(node: TargetNode, graph: TypeGraph, setting: Setting) {
    const callee = calleeOf(node, setting, setting.renderer)
    const call = (args: unknown[]): unknown => Reflect.apply(callee.callee as () => unknown, callee.holder, args)
    const producer = { printed: node.reference.printed, call: callee.isRendered ? undefined : call }
    const { shape, shapeOf, standIns, notes } = inputsFor(node.callable, graph, { ...setting, producer })
    const checker = new Reviver(graph, setting, true)
    const lists = new WeakMap<object, ReturnType<Reviver['arguments']>>()
    const { file, line, column } = node.position
    this.target = {
      ...callee,
      node,
      graph,
      shapeOf,
      mayCallHooks: !callee.isRendered && setting.hasHooks === true,
      calls: shape,
      earlier: setting.earlier,
      printCall: (printed, course = new Trace()) => printCall(printed, course, node, callee.isRendered),
      spellsOut: setting.spellsOut,
      signatures: signaturesOf(node),
      locate: setting.locate,
      valueOf: setting.valueOf,
      expected: node.throws,
      fallback: `${file}:${line}:${column}`,
      typeOf: (id) => checker.codec(id),
      argumentsOf: (params) => lists.get(params) ?? lists.set(params, checker.arguments(params)).get(params)!,
    }
    // Where two versions are compared, a fault that both have is no news.
    this.only = setting.earlier && changed.name
    this.ignored = [...(setting.ignore ?? []), ...(node.ignore ?? [])]
    const checks = setting.checks.filter(({ name, kind = name }) => !this.ignores({ check: name, kind }))
    this.judges = new Judges(checks, this.target, setting.guesses)
    const given = (setting.examples ?? []).map((args) => callWith(args, this.target.signatures[0]))
    const calls = given.length > 0 ? settle(choice([shape, ...given], [1, ...given.map(() => 0)])) : shape
    this.examples = given.map((each) => each.save(each.simplest()))
    this.shape = withTrials(calls, this.judges.trials)
    this.firstInputs = this.judges.trials.flatMap(([, { label, first = [] }]) =>
      first.map((input) => labelled(label!, input)),
    )
    this.standIns = standIns
    this.notes = notes
  }

  ignores({ check, kind }: Pick<Fault, 'check' | 'kind'>): boolean {
    return check !== (this.only ?? check) || isIgnored({ name: check, kind }, this.ignored)
  }

  print(recipe: Recipe, trace: Trace): string {
    const printed = this.shape.print(recipe)
    const isTrial = printed.startsWith('"')
    return isTrial
      ? (JSON.parse(printed) as string)
      : printCall(printed, trace, this.target.node, this.target.isRendered)
  }

  /** Why a fault that needs this input is only a warning, if it is. */
  private doubtAbout(fault: Fault, recipe: Recipe): string | undefined {
    if (this.target.signatures.some(({ untyped }) => untyped)) return 'A parameter has no declared type.'
    const mayBeTheStandIn = isRunaway(fault) && holdsStandIn(this.shape, recipe)
    return mayBeTheStandIn ? 'A stand-in gives the same answer each time it is asked.' : undefined
  }

  /** The fault as it is reported for its smallest input, which decides whether it is only a warning. */
  found(fault: Fault, recipe: Recipe, trace: Trace): Found {
    const { seeksOddInputs } = checkNamed(fault.check)
    const oddity = oddityOf(this.shape, recipe)
    const because = fault.because ?? (seeksOddInputs ? undefined : (oddity ?? this.doubtAbout(fault, recipe)))
    return {
      ...(because === undefined ? fault : demoted(fault, because)),
      call: fault.call?.() ?? this.print(recipe, trace),
      input: this.shape.save(recipe),
      isOdd: oddity !== undefined || fault.isDegenerate === true,
    }
  }

  private inputOf(recipe: Recipe, trace: Trace): Input {
    return {
      fresh: () => {
        const made = this.shape.build(recipe) as Call | Sequence
        return 'last' in made ? made.last : made
      },
      printed: () => this.print(recipe, trace),
      isEveryday: () => isEveryday(this.shape, recipe),
      hasOpenValue: () => hasOpenValue(this.shape, recipe),
      stored: () => JSON.stringify(this.shape.save(recipe)),
    }
  }

  private start(run: Run, made: Call | Sequence | TrialInput): Steps<Outcome> {
    if ('trial' in made) return this.judges.runTrial(made.trial, made.value, run.trace)
    return 'last' in made
      ? runSequence(run, made)
      : runChain(run, made, this.target.callee, made.this ?? this.target.holder)
  }

  *run(recipe: Recipe, trace: Trace): Steps<Outcome> {
    let made: Call | Sequence | TrialInput
    try {
      made = this.shape.build(recipe) as typeof made
    } catch {
      return REJECTED
    }
    const { target, judges } = this
    const outcome = yield* this.start({ target, judges, trace, input: this.inputOf(recipe, trace) }, made)
    trace.polluted = this.restoreBuiltIns()
    const blamesStandIn =
      outcome.is === 'fault' && NEEDS_THE_REAL.test(outcome.fault.message) && holdsStandIn(this.shape, recipe)
    return blamesStandIn || (outcome.is === 'fault' && this.ignores(outcome.fault)) ? REJECTED : outcome
  }
}
