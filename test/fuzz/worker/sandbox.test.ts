import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { apart } from './apart.js'

// Every effect aims at the script's own folder, or at its own process.
const contained = (allowed: string[], calls: string) =>
  apart(`import { execFileSync } from 'node:child_process'
    import fs, { writeFileSync } from 'node:fs'
    import { createServer } from 'node:net'
    import { attempts, contain, phase } from './sandbox/block-effects.js'
    contain(${JSON.stringify(allowed)})
    const tried = {}
    for (const [name, call] of Object.entries({ ${calls} })) {
      attempts.blocked = attempts.exit = undefined
      phase.isLoading = false
      const ending = await (async () => call())().then(() => 'returned', (error) => error.code ?? 'threw')
      tried[name] = [ending, attempts.blocked ?? attempts.exit?.message].filter(Boolean).join(': ')
    }
    report(tried)`)

describe('effects', () => {
  test('each is refused and noted, and reading is not', async () => {
    const { user, reported } = await contained(
      [],
      `reads: () => fs.readFileSync('kept.txt'),
      opens: () => fs.closeSync(fs.openSync('kept.txt', fs.constants.O_RDONLY)),
      writes: () => writeFileSync('new.txt', ''),
      appends: () => fs.openSync('kept.txt', 'a'),
      truncates: () => fs.openSync('kept.txt', fs.constants.O_TRUNC),
      removes: () => fs.promises.rm('kept.txt'),
      touches: async () => { const file = await fs.promises.open('kept.txt'); try { await file.utimes(1, 1) } finally { await file.close() } },
      hides: () => { try { fs.mkdirSync('new') } catch {} },
      spawns: () => execFileSync(process.execPath, ['-v']),
      listens: () => createServer().listen(0, '127.0.0.1').unref(),
      listensAsItLoads: () => { phase.isLoading = true; createServer().listen(0, '127.0.0.1').unref() },
      exits: () => process.exit(3),
      prints: () => { console.log('noise'); process.stdout.write('noise') }`,
    )
    const write = 'ERR_ACCESS_DENIED: write'
    expect(reported).toEqual({
      reads: 'returned',
      opens: 'returned',
      writes: write,
      appends: write,
      truncates: write,
      removes: write,
      touches: write,
      hides: 'returned: write',
      spawns: 'ERR_ACCESS_DENIED: spawn',
      listens: 'ERR_ACCESS_DENIED: net',
      listensAsItLoads: 'returned',
      exits: 'threw: process.exit(3) was called',
      prints: 'returned',
    })
    expect([user.read('kept.txt'), readdirSync(user.folder).filter((name) => name.startsWith('new'))]).toEqual([
      'kept',
      [],
    ])
  })

  test('one that is allowed lets no other through', async () => {
    const { user, reported } = await contained(
      ['write'],
      `writes: () => writeFileSync('new.txt', 'new'), spawns: () => execFileSync(process.execPath, ['-v'])`,
    )
    expect([reported, user.read('new.txt')]).toEqual([
      { writes: 'returned', spawns: 'ERR_ACCESS_DENIED: spawn' },
      'new',
    ])
  })
})

test('timers fire in order when asked, move the clock, and end with their call', async () => {
  const { reported } = await apart(`import * as clock from './sandbox/fake-timers.js'
    clock.installClock()
    const [order, start] = [[], Date.now()]
    setTimeout(() => order.push('late'), 1e9)
    setTimeout((name) => order.push(name), 5, 'early')
    clearTimeout(setTimeout(() => order.push('cleared'), 1))
    clearTimeout(Number(setTimeout(() => order.push('cleared by its number'), 1)))
    const signal = AbortSignal.timeout(1e6)
    while (clock.fireNext());
    const hasMoved = Date.now() - start >= 1e9
    let ticks = 0
    setInterval(() => ticks++, 10)
    clock.fireLeftovers()
    const random = () => (clock.resetTimeAndRandom(), [Math.random(), Math.random()])
    report({ order, hasMoved, ticks, reason: signal.reason.name, random: [random(), random()], left: clock.hasTimers() })`)
  expect(reported).toMatchObject({
    order: ['early', 'late'],
    hasMoved: true,
    ticks: 20,
    reason: 'TimeoutError',
    left: false,
  })
  const [first, second] = reported.random
  expect([first, new Set(first).size]).toEqual([second, 2])
})

test('in a comparison, every call sees the same time and the same random values', async () => {
  const { reported } = await apart(`import { randomBytes, randomInt, randomUUID } from 'node:crypto'
    import { installClock, resetTimeAndRandom } from './sandbox/fake-timers.js'
    import { fixTimeAndRandom } from './sandbox/fix-clocks-and-crypto.js'
    import { rememberGlobals } from './sandbox/isolate-globals.js'
    installClock()
    rememberGlobals(process.env)
    fixTimeAndRandom()
    const call = () => (resetTimeAndRandom(), [new Date(), performance.now(), process.hrtime(), randomUUID(), randomInt(1e9), randomBytes(8), crypto.getRandomValues(new Uint8Array(8))])
    const calls = [call(), call()]
    // Code that waits for the clock sees it move.
    for (const end = Date.now() + 50; Date.now() < end; );
    let refusal
    try { randomInt(-1) } catch (error) { refusal = error.code }
    report({ calls, refusal })`)
  const [first, second] = reported.calls
  expect([first, first[0], reported.refusal]).toEqual([second, '2025-06-15T12:00:00.000Z', 'ERR_OUT_OF_RANGE'])
})

test("an instance's changes to the process hold only while it runs, and a dependency's for all", async () => {
  const { reported } = await apart(`import { createRequire } from 'node:module'
    import { Globals, rememberGlobals } from './sandbox/isolate-globals.js'
    rememberGlobals(process.env)
    const [one, other, home] = [new Globals(), new Globals(), process.cwd()]
    const seen = () => [globalThis.flag, process.env.SHADE, Math.hypot(3, 4), process.cwd() === home, globalThis.filled]
    one.enter()
    createRequire(import.meta.url)('./fill.cjs')
    Object.assign(globalThis, { flag: 1 })
    process.env.SHADE = 'odd'
    Math.hypot = () => 0
    process.chdir('node_modules')
    report([(other.enter(), seen()), (one.enter(), seen())])`)
  expect(reported).toEqual([
    [null, null, 5, true, 1],
    [1, 'odd', 0, false, 1],
  ])
})

test("the heap's growth leaves out the garbage of earlier calls", async () => {
  const { reported } = await apart(`import { watchHeap } from './sandbox/heap-growth.js'
    const rows = (count) => Array.from({ length: count }, () => new Array(2 ** 17).fill(0.5))
    globalThis.held = rows(100)
    globalThis.held = undefined
    const growth = watchHeap()
    globalThis.held = rows(30)
    const grown = growth()
    report([grown, process.memoryUsage().heapUsed / 2 ** 20])`)
  const [grown, used] = reported
  expect(grown).toBeGreaterThan(25)
  expect(used).toBeLessThan(100)
})
