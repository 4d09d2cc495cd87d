import type { Report, TargetReport } from './report.js'

interface Shell {
  readonly isMeant: (word: string) => boolean
  readonly plain: RegExp
  readonly quote: (word: string) => string
}

const PLAIN_ON_WINDOWS = /^[\w./\\:=+-]+$/

/** Git Bash sets SHELL. Nothing tells cmd from PowerShell, so a word is quoted for both where that can be done. */
const SHELLS: readonly Shell[] = [
  {
    isMeant: () => process.platform !== 'win32' || process.env.SHELL !== undefined,
    plain: /^[\w./@:=,+-]+$/,
    quote: (word) => `'${word.replaceAll("'", `'\\''`)}'`,
  },
  { isMeant: (word) => !/[$`"%]/.test(word), plain: PLAIN_ON_WINDOWS, quote: (word) => `"${word}"` },
  { isMeant: () => true, plain: PLAIN_ON_WINDOWS, quote: (word) => `'${word.replace(/['‘’]/g, '$&$&')}'` },
]

function quoted(word: string): string {
  const { plain, quote } = SHELLS.find(({ isMeant }) => isMeant(word))!
  return plain.test(word) ? word : quote(word)
}

interface Given {
  readonly runs?: number
  readonly ignore?: readonly string[]
  readonly timeout?: number
  readonly allow?: readonly string[]
  readonly config?: string
  readonly setup?: readonly string[]
  readonly envFile?: readonly string[]
  readonly guidance?: boolean
}

/** The words of a run's command that a repeat of it needs too. */
export function repeatedWords({ runs, ignore, timeout, allow, config, setup, envFile, guidance }: Given): string[] {
  const values = {
    runs,
    ignore: ignore?.join(),
    timeout: timeout && (timeout % 1000 === 0 ? `${timeout / 1000}s` : `${timeout}ms`),
    allow: allow?.join(),
    config,
    setup,
    'env-file': envFile,
  }
  const flags = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, String(each)]),
  )
  return guidance === false ? [...flags, '--no-guidance'] : flags
}

/** The command that runs one target again, for the user's shell. For `diff`, `words` begins with the inputs. */
export function againOf({ file, name }: TargetReport, { base, seed }: Report, words: readonly string[]): string {
  const selection = ['--only', name, '--seed', String(seed)]
  const command =
    base === undefined ? ['fuzz', file, ...selection, ...words] : ['diff', ...words, '--base', base, ...selection]
  return `npx arbitype ${command.map(quoted).join(' ')}`
}
