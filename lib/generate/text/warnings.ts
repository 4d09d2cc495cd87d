const warned = new Set<string>()

/** A test suite asks for the same type many times, and needs to hear each thing once. */
export function warnOnce(message: string, key = message): void {
  if (warned.size < warned.add(key).size) console.warn(`arbitype: ${message}`)
}
