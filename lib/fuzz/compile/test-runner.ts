import type { Plugin } from 'esbuild'

/** The module that takes a test runner's place. It is loaded before the set-up files, since it defines their globals. */
export const TEST_RUNNER = 'vitest'

/** Hooks that set up run at once, mocks are plain functions, and all else does nothing. */
const SOURCE = `
  const idle = new Proxy(() => idle, { get: (_, key) => (typeof key === 'string' && key !== 'then' ? idle : undefined) })
  const fn = (body = () => undefined) => {
    const mock = function (...args) { return Reflect.apply(body, this, args) }
    mock.mockImplementation = (other) => ((body = other), mock)
    mock.mockReturnValue = (value) => mock.mockImplementation(() => value)
    mock.mockResolvedValue = (value) => mock.mockImplementation(async () => value)
    return mock
  }
  const own = {
    fn,
    spyOn: (holder, key) => (holder[key] = fn(holder[key])),
    stubGlobal: (name, value) => Reflect.defineProperty(globalThis, name, { value, writable: true, configurable: true }),
    stubEnv: (name, value) => (process.env[name] = value),
  }
  const vi = new Proxy(own, { get: (_, key) => own[key] ?? idle })
  const now = (run) => void run()
  const globals = { vi, jest: vi, beforeAll: now, beforeEach: now, afterAll: idle, afterEach: idle, expect: idle }
  Object.assign(globalThis, globals)
  module.exports = globals`

/** A runner works only in its own process, and so do the packages that extend its matchers. */
export const testRunner = (): Plugin => ({
  name: 'test-runner',
  setup(build) {
    const filter = /^(vitest|@jest\/globals|@testing-library\/jest-dom|(jest|vitest)-[\w-]+)($|\/)/
    build.onResolve({ filter }, () => ({ path: 'runner', namespace: 'runner' }))
    build.onLoad({ filter: /.*/, namespace: 'runner' }, () => ({ contents: SOURCE }))
  },
})
