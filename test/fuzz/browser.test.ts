import { describe, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const PAGE = {
  'src/a.ts': `export const title = (): string => document.title
    export const size = (input: HTMLInputElement): number => input.value.split('')[0].length
    export const typed = (event: KeyboardEvent): string => (event.target as HTMLInputElement).value + event.key
    export const count = (): number => { localStorage.setItem('n', (localStorage.getItem('n') ?? '') + '.'); return ['', 'a'][localStorage.getItem('n')!.length].length }
    export const root = (): string => document.getElementById('root')!.id
    export const wakes = (): unknown => (navigator as any).madeUp.request()`,
  'src/b.ts': 'const platform = navigator.platform + window.name\nexport const where = (): string => platform',
}

test.each(['happy-dom', 'jsdom'])("browser code gets the project's %s", async (library) => {
  const { by } = await project(PAGE, [library]).fuzz('src', '--runs', '50')
  for (const name of ['title', 'typed', 'count', 'where'])
    expect(by[name], name).toMatchObject({ status: 'passed', findings: [] })
  expect(callsOf(by.size)).toEqual(['size(document.createElement("input"))'])
  expect([by.root, by.wakes]).toMatchObject(
    Array(2).fill({ status: 'inconclusive', findings: [], reason: expect.stringContaining('--setup') }),
  )
})

test('without a DOM it is inconclusive, with the remedy', async () => {
  const { by, status } = await project(PAGE).fuzz('src', '--runs', '50')
  expect([by.title, by.where]).toMatchObject(
    Array(2).fill({ status: 'inconclusive', reason: expect.stringContaining('Install happy-dom or jsdom') }),
  )
  expect([by.size.status, status]).toEqual(['skipped', 0])
})

const COMPONENTS = {
  'tsconfig.json': '{ "compilerOptions": { "strict": true, "jsx": "preserve", "moduleResolution": "bundler" } }',
  'src/theme.ts': "import { createContext } from 'react'\nexport const Theme = createContext<{ color: string }>(null!)",
  'src/a.tsx': `import { type ComponentProps, type ComponentType, forwardRef, memo, type ReactNode, useContext, useEffect, useState } from 'react'
    import { Theme } from './theme'
    export function First({ names }: { names: string[] }) { const [at] = useState(0); return <b>{names[at].trim()}</b> }
    export const Field = forwardRef<HTMLInputElement, ComponentProps<'input'>>(({ className }, ref) => <input ref={ref} className={className} />)
    export const Card = memo(({ children, Icon }: { children?: ReactNode; Icon: ComponentType }) => <p><Icon />{children}</p>)
    export const made = (): ComponentType => memo(() => <i />)
    export function useFirst(names: string[]): string { return useState(names[0])[0] }
    export function Late({ names }: { names: string[] }) { useEffect(() => void names[0].trim(), []); return null }
    export function Themed() { return <b>{useContext(Theme).color}</b> }`,
  'setup.tsx': `import { Theme } from './src/theme'\nexport const wrapper = ({ children }) => <Theme value={{ color: 'red' }}>{children}</Theme>`,
}

describe.each([[[]], [['happy-dom']]])('React with %j', (more) => {
  const user = project(COMPONENTS, ['react', 'react-dom', '@types/react', ...more])

  test('components and hooks are rendered', async () => {
    const { by } = await user.fuzz('src', '--runs', '50')
    for (const name of ['Field', 'Card', 'made'])
      expect(by[name], name).toMatchObject({ status: 'passed', findings: [] })
    expect([by.First, by.useFirst].flatMap(callsOf)).toEqual([
      'render(createElement(First, { names: [] }))',
      'renderHook(() => useFirst([])).result.current',
    ])
    expect(by.Late.status).toBe(more.length > 0 ? 'failed' : 'passed')
    expect(by.Themed).toMatchObject({
      status: 'inconclusive',
      findings: [],
      reason: expect.stringContaining('wrapper'),
    })
  })

  test('a setup module supplies providers', async () => {
    expect((await user.fuzz('src', '--only', 'Themed', '--setup', 'setup.tsx', '--runs', '5')).by.Themed.status).toBe(
      'passed',
    )
  })
})
