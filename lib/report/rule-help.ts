/** What each check has found, for a reader who has only the alert. */
const DESCRIPTIONS: Record<string, string> = {
  exit: 'A call ended the process.',
  crash: 'The engine or a built-in threw, or an assertion failed, for arguments that the types allow.',
  hang: 'A call did not end within its time limit.',
  memory: 'A call went over its memory limit.',
  'bad-return': 'A result is outside its declared type.',
  nan: 'NaN or Infinity came out of a call, and none went in.',
  pollution: 'An argument changed Object.prototype or another built-in.',
  mutation: 'A call changed what its signature declares read-only.',
  garbage: 'Text came out with undefined, NaN or the like in it, which neither the input nor the source has.',
  slow: "Time grows with the square of a text's length, or faster.",
  example: 'A JSDoc example states another result than the call gives.',
  property: 'A function that is declared a property returned false or threw.',
  same: 'Two functions that are declared to agree gave different results.',
  'round-trip': 'A function was not undone by its inverse.',
  idempotent: 'Calling a function twice gave another result than calling it once.',
  comparator: 'A comparator is not antisymmetric, or not transitive.',
  equality: 'An equality is not reflexive or not symmetric, or holds for values that plainly differ.',
  copy: 'A copy differs from its source, or a deep one shares a part with it.',
  collection: "A collection's size, items and lookups disagree.",
  json: 'A function that reads most JSON as JSON.parse does read some of it another way.',
  unchanged: 'A call changed an argument that its comment promises to leave alone.',
  changed: 'A call behaves differently than in the base version.',
}

const REMEDY_FOR_CHANGE = 'If the change is meant, accept it with --baseline. If not, fix the code.'
const REMEDY =
  'Fix the code, or narrow the types if no caller passes such arguments. To live with the finding, accept it with --baseline.'

/** A user's own check has only its name. */
export function helpFor(check: string): { description: string; help: string } {
  const description = Object.hasOwn(DESCRIPTIONS, check) ? DESCRIPTIONS[check] : `A call failed the check ${check}.`
  const remedy = check === 'changed' ? REMEDY_FOR_CHANGE : REMEDY
  return { description, help: `${description} The message has the call, and the command that runs it again. ${remedy}` }
}
