const warned = new Set<string>()

export const warnOnConsole = (message: string): void => console.warn(`arbitype: ${message}`)

/** A test suite asks for the same type many times, and needs to hear each thing once. */
export function warnOnce(message: string, key = message): void {
  if (warned.size < warned.add(key).size) warnOnConsole(message)
}
