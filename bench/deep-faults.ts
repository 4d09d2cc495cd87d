// Each function crashes behind a condition that blind generation does not meet. The name starts with its kind.

const crash = (): number => ([] as string[])[0].length

export function magicNumber(code: number): number {
  return code === 48_879_017 ? crash() : 0
}

export function magicComputed(account: number, pin: number): number {
  const expected = [7, 3, 1, 9].reduce((sum, digit) => sum * 31 + digit, 17) % 900_000
  return account > 0 && pin === expected ? crash() : 0
}

export function magicWord(command: string): number {
  switch (command.toLowerCase()) {
    case 'status':
      return 1
    case 'rollback-all':
      return crash()
    default:
      return 0
  }
}

export function magicWordComputed(token: string): number {
  return token === 'terces-pot'.split('').reverse().join('') ? crash() : 0
}

export function bandOfRatio(ratio: number): number {
  return ratio > 0.731_24 && ratio < 0.731_26 ? crash() : 0
}

export function bandOfDistance(celsius: number): number {
  return Math.abs(celsius * 1.8 + 32 - 98.617) < 0.0005 ? crash() : 0
}

export function affixesOfPath(path: string): number {
  return path.startsWith('/api/v2/') && path.includes('/../') && path.endsWith('.json') ? crash() : 0
}

export function affixesOfKey({ key }: { key: string; scopes: string[] }): number {
  if (!key.endsWith('==')) return 1
  if (key.indexOf('_live_') < 0) return 2
  return key.slice(0, 3) === 'sk-' ? crash() : 0
}

export function headerOfText(file: string): number {
  if (file[0] !== '%' || file[1] !== 'P' || file[2] !== 'D' || file[3] !== 'F') return 0
  return file[4] === '-' && file.charCodeAt(5) === 49 && file.charAt(6) === '.' ? crash() : 1
}

export function headerOfBytes(bytes: Uint8Array): number {
  const signature = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]
  for (let index = 0; index < signature.length; index++) if (bytes[index] !== signature[index]) return index
  return crash()
}

interface Order {
  customer: { tier: 'free' | 'plus' | 'staff'; address: { country: string; zip: number } }
  lines: { sku: string; qty: number }[]
  coupon?: string
}

export function fieldsOfOrder({ customer, lines, coupon }: Order): number {
  if (customer.tier !== 'staff' || customer.address.country !== 'Iceland' || customer.address.zip !== 870) return 0
  return coupon === 'WINTER' && lines.some(({ sku, qty }) => sku === 'GIFT-9' && qty > 500) ? crash() : 1
}

export function fieldsOfSettings(settings: {
  tls: { enabled: boolean; version: string }
  pool: { min: number; max: number }
  retry?: { times: number }
}): number {
  const { tls, pool, retry } = settings
  return tls.enabled && tls.version === 'TLSv1.1' && pool.min === 64 && pool.max === 4096 && retry?.times === 17
    ? crash()
    : 0
}

export function relationOfThree(a: number, b: number, c: number): number {
  return a > 1000 && b === a * 3 + 17 && c === a + b ? crash() : 0
}

export function relationOfArea(width: number, height: number): number {
  return width > 100 && height - width === 12 && width + height === 9000 ? crash() : 0
}

export function keyOfHeaders(headers: Record<string, string>): number {
  return headers['x-forwarded-proto'] === 'wss' ? crash() : 0
}

export function keyOfMap(flags: Map<string, number>, team: string): number {
  return team.length > 2 && flags.has(`${team}.beta`) ? crash() : 0
}

export function groupsOfRange(range: string): number {
  const match = /^(\d{4})\.\.(\d{4})$/.exec(range)
  return match && match[1] === match[2] ? crash() : 0
}

export function groupsOfTag(markup: string): number {
  const { open, close } = markup.match(/^<(?<open>[a-z]{4,})>[^<]*<\/(?<close>[a-z]{4,})>$/)?.groups ?? {}
  return open !== undefined && open === close ? crash() : 0
}

export function listOfReadings(readings: number[]): number {
  return readings.length > 400 ? crash() : 0
}

export function listOfBatches(jobs: { id: number; urgent: boolean }[]): number {
  let batches = 0
  for (let start = 0; start < jobs.length; start += 50) if (++batches === 7) return crash()
  return batches
}

type Step = 'open' | 'auth' | 'select' | 'begin' | 'write' | 'commit' | 'abort' | 'close'

export function machineOfSteps(steps: Step[]): number {
  const route: Step[] = ['open', 'auth', 'select', 'begin', 'write', 'abort', 'commit']
  let state = 0
  for (const step of steps) {
    state = step === route[state] ? state + 1 : 0
    if (state === route.length) return crash()
  }
  return state
}

const NEXT: Record<string, Record<string, string | undefined>> = {
  draft: { submit: 'review' },
  review: { reject: 'rework' },
  rework: { amend: 'amended' },
  amended: { approve: 'approved' },
  approved: { pay: 'paid' },
  paid: { refund: 'refunded' },
  refunded: { ship: 'lost' },
}

export function machineOfTable(events: ('submit' | 'reject' | 'amend' | 'approve' | 'pay' | 'refund' | 'ship')[]) {
  let state = 'draft'
  for (const event of events) state = NEXT[state][event] ?? 'draft'
  return state
}

export class Safe {
  private turns = 0

  machineOfCalls(direction: 'left' | 'right' | 'push' | 'pull'): number {
    const combination = ['left', 'left', 'push', 'right', 'pull', 'right', 'left']
    this.turns = direction === combination[this.turns] ? this.turns + 1 : 0
    return this.turns === combination.length ? crash() : 0
  }
}
