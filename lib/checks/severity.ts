export type Severity = 'error' | 'warning'

/** What the search has learnt about a fault. */
export interface Facts {
  // A second run
  readonly isUnrepeated?: boolean
  // The oracle
  readonly guessedLaw?: { readonly check: string; readonly from: string; readonly tag?: string }
  readonly isPassedOn?: boolean
  readonly waitsForNothing?: boolean
  readonly isOwnPrototype?: boolean
  readonly isQuadratic?: boolean
  readonly isNotFinite?: boolean
  readonly isGarbled?: boolean
  readonly breaksExample?: boolean
  readonly isTestedResult?: boolean
  // The input
  /** The wrong part of a result is what a text among the arguments says in JSON. */
  readonly isParsedJson?: boolean
  readonly hasLongText?: boolean
  readonly hasExtreme?: boolean
  readonly hasBuiltInKey?: boolean
  /** An odd input is the very subject of its check. */
  readonly seeksOddInputs?: boolean
  /** The call ran out of time or memory, or made a text or a list too long, though smaller inputs end. */
  readonly exhaustsSize?: boolean
  readonly hasLargeCount?: boolean
  readonly hasForgedState?: boolean
  readonly hasUntypedParameter?: boolean
  readonly hangsOnStandIn?: boolean
  readonly restsOnAny?: boolean
  /** What is not known of the brands that it rests on. */
  readonly restsOnBrands?: string
  // The callers
  /** Where a caller gets data from outside that it passes on. */
  readonly wayIn?: string
  /** No `try` lies on that way. */
  readonly isUncaught?: boolean
  readonly isInternal?: boolean
  readonly hasLiteralCallers?: boolean
  /** All the callers of a private function, which ran without meeting the fault. */
  readonly soundCallers?: readonly string[]
}

const MAX_NAMED = 3

const listed = (names: readonly string[]): string =>
  names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ' and others' : '')

type Row = readonly [
  fact: keyof Facts,
  because: string | ((facts: Required<Facts>) => string),
  ...unless: (keyof Facts)[],
]

/** A fault is an error, unless a row holds. The first that does makes it a warning, and says why. */
export const WARNINGS: readonly Row[] = [
  ['isUnrepeated', 'It shows only after other calls, or not every time.'],
  [
    'guessedLaw',
    ({ guessedLaw: { check, from, tag } }) =>
      `The law is guessed from ${from}. ${tag ? `Declare it with @arbitype ${tag}, or silence` : 'Silence'} it with @arbitype ignore ${check}.`,
  ],
  ['hasLongText', 'It needs a very long text.'],
  ['isPassedOn', 'A built-in refused input that the code only passed on.', 'isUncaught'],
  ['waitsForNothing', 'It has nothing left to wait for, so another call may be meant to settle it.'],
  ['isOwnPrototype', "Only the result's own prototype is changed, and no built-in."],
  ['isQuadratic', 'Its time grows with the square of the length, which matters only for text from outside.'],
  ['isNotFinite', 'NaN and the infinities are numbers, and may be meant.'],
  ['isGarbled', 'The text may be meant.'],
  ['breaksExample', 'Either the example or the code is wrong.'],
  ['isTestedResult', 'Its own tests expect this result, so it is the type that is wrong.'],
  ['isParsedJson', 'It needs a text with JSON of another shape than the code expects.', 'wayIn'],
  ['hasExtreme', 'It needs an extreme argument.', 'seeksOddInputs'],
  ['hasBuiltInKey', "It needs a built-in member's name as a key.", 'seeksOddInputs'],
  ['hasLargeCount', 'It needs a large count, and smaller ones end.'],
  ['hasForgedState', "It needs state that we wrote by hand, and that the project's own functions may never build."],
  ['hasUntypedParameter', 'A parameter has no declared type.', 'seeksOddInputs', 'wayIn'],
  ['hangsOnStandIn', 'A stand-in gives the same answer each time it is asked.', 'seeksOddInputs'],
  ['restsOnAny', 'It needs an odd value where the type is any.'],
  ['restsOnBrands', (facts) => facts.restsOnBrands],
  ['isInternal', 'Its name marks it as internal, so its class decides what it gets.', 'wayIn'],
  ['hasLiteralCallers', 'It is private, and all its callers pass literals, which do not show this.'],
  [
    'soundCallers',
    (facts) =>
      `It is not part of the package's public entry, and its callers (${listed(facts.soundCallers)}) were exercised without reaching this.`,
    'wayIn',
  ],
]

interface Judged {
  readonly facts: Facts
}

export function severityOf({ facts }: Judged): { readonly severity: Severity; readonly because?: string } {
  const [, because] = WARNINGS.find(([fact, , ...unless]) => facts[fact] && !unless.some((other) => facts[other])) ?? []
  if (because === undefined) return { severity: 'error' }
  return { severity: 'warning', because: typeof because === 'string' ? because : because(facts as Required<Facts>) }
}

export const isError = (fault: Judged): boolean => severityOf(fault).severity === 'error'

export const withFacts = <F extends Judged>(fault: F, more: Facts): F => ({
  ...fault,
  facts: { ...fault.facts, ...more },
})

const EXOTIC: readonly (keyof Facts)[] = [
  'hasLongText',
  'hasExtreme',
  'hasBuiltInKey',
  'hasLargeCount',
  'hasForgedState',
  'hasUntypedParameter',
  'restsOnAny',
  'isInternal',
]

/** Whether a warning's `because` is that it needs a value which callers seldom pass. */
export const needsExoticValue = (because: string | undefined): boolean =>
  WARNINGS.some(([fact, words]) => words === because && EXOTIC.includes(fact))
