import { arbitype } from 'arbitype/vite'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

// The tests start some thousand short processes. Node reads extra certificates at each start, and no test needs them.
delete process.env.NODE_EXTRA_CA_CERTS
// The compiler and esbuild are Go programs. On small projects, their threads and collectors cost more than they give.
Object.assign(process.env, { GOMAXPROCS: '1', GOGC: '850' })

/** These mock modules or change globals, so each gets a process of its own. The others share loaded modules. */
const ISOLATED = ['test/fuzz/resident-memory.test.ts', 'test/fuzz/worker/*.test.ts', 'test/arbitraries/laws.test.ts']

/** The folders of short tests, which fill the gaps at the end, and the files that take longest. */
const [SHORT, LONG] = [
  /\/test\/(generate|arbitraries|files)\//,
  /\/(docs|written|guidance|checks|changes\/[\w-]+)\.test\.ts$/,
]

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // A process is reused only within a project, so each project's files stay together.
    const rank = ({ project, moduleId }: TestSpecification) =>
      project.name === 'isolated' ? 3 : LONG.test(moduleId) ? 0 : SHORT.test(moduleId) ? 2 : 1
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b))
  }
}

const project = (name: string, test: object) => ({
  plugins: [arbitype()],
  test: {
    name,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    setupFiles: ['test/support/each-file.ts'],
    // The build is loaded by Node, as a user's is.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    ...test,
  },
})

export default defineConfig({
  test: {
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    globalSetup: ['test/support/install.ts'],
    projects: [
      project('shared', {
        isolate: false,
        include: ['{test,examples}/**/*.test.ts'],
        exclude: [...ISOLATED, '**/node_modules/**'],
      }),
      project('isolated', { include: ISOLATED }),
    ],
  },
})
