import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { project, type Project, ROOT, TSX, VITEST } from './support/project.js'

const read = (name: string) => readFileSync(join(ROOT, name), 'utf8')
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const PARCELS = { 'src/parcels.ts': read('examples/parcels.ts') }
const CONFIG = {
  'vitest.config.ts': "import { arbitype } from 'arbitype/vite'\nexport default { plugins: [arbitype()] }",
}

const blocksOf = (page: string) =>
  Array.from(read(page).matchAll(/^```(\w+)(?: title=(\S+))?\n([^]*?)^```/gm), ([, language, title, text], index) => {
    const unnamed = `snippet-${index}.${text.includes("from 'vitest'") ? 'test.' : ''}${language}`
    return { language, text, name: title ?? /^\/\/ (\S+\.ts)\n/.exec(text)?.[1] ?? unnamed }
  })

const pages = PAGES.map((page) => {
  const blocks = blocksOf(page)
  const written = (language: string) => blocks.filter((block) => block.language === language)
  const user = project({ ...PARCELS, ...CONFIG, ...Object.fromEntries(blocks.map(({ name, text }) => [name, text])) }, [
    'libsql',
  ])
  return { page, written, user, sources: written('ts').map(({ name }) => name) }
})

test('the snippets of every page compile', async () => {
  const files = pages.flatMap(({ user, sources }) => sources.map(user.path))
  expect(await project().compile(...files)).toMatchObject({ status: 0, stdout: '' })
})

/** A busy machine may use up a budget before the first call. Only a run that is given longer then shows anything. */
async function runCommand(user: Project, command: string, tries = 3) {
  const ended = await user.run(...command.split(' ').map((word) => word.replaceAll("'", '')))
  const longer = command.replace(/(?<=--time )\d+/, (time) => String(Number(time) * 4))
  return ended.status === 1 || longer === command || tries === 1 ? ended : runCommand(user, longer, tries - 1)
}

describe.each(pages.map((each) => [each.page, each] as const))('%s', (page, { written, user, sources }) => {
  const tests = sources.filter((name) => name.endsWith('.test.ts'))
  const commands = written('sh').flatMap(({ text }) => text.match(/(?<=^npx arbitype ).*/gm) ?? [])

  test.for(sources.length > 0 ? [sources.length] : [])('its %i snippets run', async () => {
    for (const name of sources.filter((each) => !tests.includes(each)))
      expect(await user.node([...TSX, name])).toMatchObject({ status: 0, stderr: '' })
    if (tests.length > 0) expect(await user.node([VITEST, 'run', ...tests])).toMatchObject({ status: 0 })
  })

  test.for(commands)('arbitype %s', async (command) => {
    // What these find is checked elsewhere, so a few calls do.
    const isOpen = command.startsWith('fuzz') && !/--(time|runs|jobs)/.test(command)
    const { status, stdout } = await runCommand(user, isOpen ? `${command} --runs 200 --seed 1 --jobs 1` : command)
    expect([status, stdout === '']).toEqual([/^(fuzz|replay)/.test(command) ? 1 : 0, false])
  })

  test('data parses, and links lead somewhere', () => {
    for (const { text } of [...written('json'), ...written('yaml')]) expect(parse(text)).toBeTypeOf('object')
    const links = Array.from(read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g))
    for (const [link, file, anchor] of links) {
      const target = file ? join(dirname(page), file) : page
      expect(existsSync(join(ROOT, target)), link).toBe(true)
      if (!anchor) continue
      const anchors = read(target).match(/(?<=^#+ ).*/gm) ?? []
      expect(anchors.map((each) => each.toLowerCase().replaceAll(' ', '-'))).toContain(anchor)
    }
  })
})

test("the README's finding is real output", async () => {
  const { stdout } = await project(PARCELS).run('fuzz', 'src', '--seed', '1', '--only', 'heaviest')
  expect(stdout).toContain(blocksOf('README.md').find(({ text }) => text.startsWith('✖'))!.text)
})

test("the README's change is real output", async () => {
  const user = project({ 'src/rates.ts': read('examples/rates/after.ts'), 'old.ts': read('examples/rates/before.ts') })
  const { stdout } = await user.run('diff', 'src/rates.ts', '--base', 'old.ts', '--seed', '1')
  expect(read('README.md')).toContain(stdout.split('\n')[0])
  expect(read('docs/diff.md')).toContain(stdout)
})

test("the README's sample is real output", async () => {
  const user = project({ 'src/customer.ts': read('examples/customer.ts') })
  const command = /npx arbitype (sample [^`\n]*)/.exec(read('README.md'))![1]
  expect(read('README.md')).toContain((await user.run(...command.split(' '))).stdout)
})

test('the report and the saved failure in the docs are real', async () => {
  const user = project(PARCELS)
  const shown = (page: string) => JSON.parse(blocksOf(page).find(({ language }) => language === 'json')!.text)
  expect((await user.fuzz('src', '--only', 'heaviest')).report).toEqual(shown('docs/reports.md'))
  expect(JSON.parse(user.read(user.filesIn('.arbitype/failures')[0]))).toEqual(shown('docs/stored-format.md'))
})

test.each([
  ['fuzz.ts', 'error: heaviest([])'],
  ['library.ts', 'id: 1001'],
  ['entries.ts', 'Promise {'],
  ['fixtures.ts', "'Ayr'"],
  ['diff.ts', 'rate(30) was 4, and is now 9'],
])('examples/%s runs', async (name, expected) => {
  const { status, stdout } = await project().node([...TSX, join(ROOT, 'examples', name)])
  expect([status, stdout]).toEqual([0, expect.stringContaining(expected)])
})
