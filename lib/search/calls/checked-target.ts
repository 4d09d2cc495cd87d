import { changed } from '../../checks/changed.js'
import type { Check, Input, Origin, Target } from '../../checks/check.js'
import { rememberBuiltIns } from '../../checks/evidence/built-ins.js'
import { type Fault, isRunaway } from '../../checks/fault.js'
import { isIgnored } from '../../checks/index.js'
import { withFacts } from '../../checks/severity.js'
import type { Registry } from '../../generate/registry/registry.js'
import { built } from '../../generate/shapes/built.js'
import { choice } from '../../generate/shapes/choice.js'
import { constant } from '../../generate/shapes/constant.js'
import { settle } from '../../generate/shapes/settle.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import { type Json, labelled } from '../../generate/shapes/stored.js'
import { isInternal, type NodeId, type TypeGraph } from '../../reflect/graph/graph.js'
import { signaturesOf, type TargetNode } from '../../reflect/graph/module-graph.js'
import { Reviver } from '../../reflect/graph/revive.js'
import type { Runtime } from '../../reflect/graph/runtime.js'
import { type Call, callWith, type Sequence } from '../../targets/calls/inputs.js'
import { Course, lastCallOf, runCalls, sequenceOf } from '../../targets/calls/run-calls.js'
import type { Steps } from '../../targets/calls/steps.js'
import { kindOf, KINDS } from '../../targets/index.js'
import type { TargetKind } from '../../targets/kind.js'
import { likelyDoubts } from '../../generate/shapes/unchecked.js'
import { openTarget } from '../../targets/open-target.js'
import type { Guesses } from './guesses.js'
import {
  factsOfInput,
  hasLargeNumber,
  hasOpenValue,
  hasWordsForNumber,
  holdsForged,
  holdsStandIn,
  isEveryday,
  isOdd,
} from './input-facts.js'
import { CallJudge } from './judge-calls.js'
import { type Outcome, REJECTED, RETURNED, Trace } from './outcome.js'
import { TargetChecks } from './target-checks.js'

export interface Setting extends Runtime {
  readonly checks: readonly Check[]
  /** Checks that are turned off, by name or kind, besides those of the target's own tag. */
  readonly ignore?: readonly string[]
  readonly guesses: Guesses
  readonly spellsOut: Target['spellsOut']
  readonly registry?: Registry
  readonly locate: Origin['locate']
  /** The kinds of target, as a worker has set them up. */
  readonly kinds?: readonly TargetKind[]
  /** Lists of arguments that must be inputs, whether or not they could be drawn. */
  readonly examples?: readonly (readonly unknown[])[]
  readonly earlier?: Target['earlier']
  /** For inputs that are only loaded, which needs no search for values: the stand-ins that they were drawn with. */
  readonly standIns?: ReadonlySet<NodeId>
}

/** A fault with its smallest input, as plain data. */
export interface Finding extends Omit<Fault, 'call'> {
  readonly call: string
  readonly input: Json
  /** Its input is not one of everyday use, so one that is would replace it. */
  readonly isOdd: boolean
  /** For a change: the probes of the functions that its call entered, in order. */
  readonly entered?: readonly number[]
  /** For a change: the ids of the edits that it is put down to. */
  readonly edits?: readonly string[]
  /** A secret was hidden in `after`. */
  readonly isMasked?: boolean
}

interface TrialInput {
  readonly trial: TargetChecks['trials'][number]
  readonly value: unknown
}

/** What the engine and the platform say to an object that only looks like an instance. */
const NEEDS_THE_REAL =
  /private (member|method)|must be an instance|incompatible receiver|Illegal invocation|must be of type/

/** The inputs of the plain calls, and now and then one of a trial. */
function withTrials(calls: Shape, trials: TargetChecks['trials']): Shape {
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
export class CheckedTarget {
  readonly target: Target
  readonly shape: Shape
  readonly notes: ReadonlySet<string>
  /** The inputs that the checks want tried once each, in stored form. */
  readonly firstInputs: readonly Json[]
  /** The setting's examples, in stored form. */
  readonly examples: readonly Json[]
  /** The classes that stand-ins replace. */
  readonly standIns: ReadonlySet<NodeId>
  /** The project's own functions build the state that it takes, so a fault on forged state is none. */
  readonly buildsState: boolean
  private readonly checks: TargetChecks
  private readonly only: string | undefined
  private readonly ignored: readonly string[]
  private readonly restoreBuiltIns = rememberBuiltIns()

  /** Throws a `GenerationError` if the target can't be called. */
  constructor(node: TargetNode, graph: TypeGraph, setting: Setting) {
    const { kinds = KINDS } = setting
    const kind = kindOf(node, kinds)
    const { callee, shape, shapeOf, standIns, notes, buildsState } = openTarget(kind, node, graph, setting)
    const checker = new Reviver(graph, setting, true)
    const lists = new WeakMap<object, ReturnType<Reviver['arguments']>>()
    const { file, line, column } = node.position
    this.target = {
      ...callee,
      node,
      graph,
      shapeOf,
      kind,
      excuse: (error, isFault) => kinds.map((each) => each.excuse?.(error, node, isFault)).find(Boolean),
      calls: shape,
      earlier: setting.earlier,
      printCall: (printed, course = new Course()) => kind.print(node, printed, course),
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
    this.checks = new TargetChecks(checks, this.target, setting.guesses)
    const given = (setting.examples ?? []).map((args) => callWith(constant(args), this.target.signatures[0]))
    const calls = given.length > 0 ? settle(choice([shape, ...given], [1, ...given.map(() => 0)])) : shape
    this.examples = given.map((each) => each.save(each.simplest()))
    this.shape = withTrials(calls, this.checks.trials)
    this.firstInputs = this.checks.trials.flatMap(([, { label, first = [] }]) =>
      first.map((input) => labelled(label!, input)),
    )
    this.standIns = standIns
    this.notes = new Set([...notes, ...likelyDoubts(shape)])
    this.buildsState = buildsState
  }

  ignores({ check, kind }: Pick<Fault, 'check' | 'kind'>): boolean {
    return check !== (this.only ?? check) || isIgnored({ name: check, kind }, this.ignored)
  }

  print(recipe: Recipe, trace: Trace): string {
    const printed = this.shape.print(recipe)
    const isTrial = printed.startsWith('"')
    return isTrial ? (JSON.parse(printed) as string) : this.target.printCall(printed, trace)
  }

  /** The fault as it is reported for its smallest input. */
  found(fault: Fault, recipe: Recipe, trace: Trace): Finding {
    const { callable } = this.target.node
    const { wayIn } = this.target.signatures.flatMap(({ params }) => params).find((param) => param.wayIn) ?? {}
    return {
      ...withFacts(fault, {
        wayIn: wayIn?.from,
        isUncaught: wayIn?.isCaught === false,
        hasLargeCount: fault.facts.exhaustsSize && hasLargeNumber(this.shape, recipe),
        ...factsOfInput(this.shape, recipe),
        isInternal: callable.form === 'member' && isInternal(callable),
        hasUntypedParameter: this.target.signatures.some(({ untyped }) => untyped),
        hangsOnStandIn: isRunaway(fault) && holdsStandIn(this.shape, recipe),
      }),
      call: fault.call?.() ?? this.print(recipe, trace),
      input: this.shape.save(recipe),
      isOdd: isOdd(this.shape, recipe) || fault.isDegenerate === true,
    }
  }

  private inputOf(recipe: Recipe, trace: Trace): Input {
    return {
      fresh: () => lastCallOf(this.shape.build(recipe) as Call | Sequence),
      printed: () => this.print(recipe, trace),
      isEveryday: () => isEveryday(this.shape, recipe),
      isOdd: () => isOdd(this.shape, recipe),
      hasOpenValue: () => hasOpenValue(this.shape, recipe),
      hasWordsForNumber: () => hasWordsForNumber(this.shape, recipe),
      stored: () => JSON.stringify(this.shape.save(recipe)),
    }
  }

  private start(made: Call | Sequence | TrialInput, recipe: Recipe, trace: Trace): Steps<Outcome | undefined> {
    const { target, checks } = this
    if ('trial' in made) return checks.runTrial(made.trial, made.value, trace)
    const sequence = sequenceOf(made, target.holder)
    const judge = new CallJudge(target, checks, this.inputOf(recipe, trace), trace, sequence.last)
    return runCalls(sequence, target.callee, trace, judge)
  }

  *run(recipe: Recipe, trace: Trace): Steps<Outcome> {
    let made: Call | Sequence | TrialInput
    try {
      made = this.shape.build(recipe) as typeof made
    } catch {
      return REJECTED
    }
    const outcome = (yield* this.start(made, recipe, trace)) ?? RETURNED
    trace.polluted = this.restoreBuiltIns()
    return outcome.is === 'fault' && (this.ignores(outcome.fault) || this.isOurs(outcome.fault, recipe))
      ? REJECTED
      : outcome
  }

  private isOurs({ message }: Fault, recipe: Recipe): boolean {
    if (this.buildsState && holdsForged(this.shape, recipe)) return true
    return NEEDS_THE_REAL.test(message) && holdsStandIn(this.shape, recipe)
  }
}
